import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { lacks } from '../core/programs.testkit.js';
import { MAX_OUTPUT_BYTES, runProgram } from './program.js';

const node = (script, options, ...args) =>
  runProgram([process.execPath, '-e', script, ...args], {
    cwd: '.',
    timeout: 60,
    signal: new AbortController().signal,
    ...options,
  });
const isRunning = (pid) => /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout);
const sleeper = (detached) => `
  const child = require('child_process').spawn('sleep', ['100'], { detached: ${detached}, stdio: 'inherit' });
  console.log(String(child.pid));`;

test('arguments reach the program untouched by a shell', async () => {
  const { stdout } = await node('process.stdout.write(process.argv[1])', {}, '$(id) ; * "x"');
  expect(stdout.toString()).toBe('$(id) ; * "x"');
});

test('a crash shows the end of both streams', async () => {
  await expect(node('console.log("step 1"); console.error("tangled"); process.exit(3)')).rejects.toMatchObject({
    message: expect.stringContaining('exited with code 3'),
    details: 'step 1\ntangled',
  });
  await expect(
    runProgram(['./nowhere'], { cwd: '.', timeout: 1, signal: new AbortController().signal }),
  ).rejects.toThrow('no such program');
});

test('a flood of output keeps only its end', async () => {
  const { stdout, truncated } = await node('console.log("x".repeat(4e7)); console.log("end")');
  expect([stdout.length, truncated, stdout.subarray(-5).toString()]).toEqual([MAX_OUTPUT_BYTES, true, '\nend\n']);
});

test.skipIf(lacks('ps'))('the time limit ends a grandchild that left the process group', async () => {
  const error = await node(sleeper(true), { timeout: 2 }).catch((thrown) => thrown);
  expect(error).toMatchObject({ timedOut: true, details: expect.stringMatching(/^\d+$/) });
  await vi.waitFor(() => expect(isRunning(error.details)).toBe(false), 20_000);
});

test.skipIf(lacks('ps'))('a program that succeeds leaves no child behind', async () => {
  const { ending } = await node(`${sleeper(false)} child.unref();`);
  await vi.waitFor(() => expect(isRunning(ending)).toBe(false), 20_000);
});

test('an abort ends the program', async () => {
  await expect(node('setInterval(() => {}, 1000)', { signal: AbortSignal.timeout(100) })).rejects.toThrow('SIGKILL');
});

test('a program can open its output by name, and loses nothing that it wrote before', async () => {
  const script = 'echo one; echo two > /dev/stdout; echo three >&2; echo four > /dev/stderr';
  const options = { cwd: '.', timeout: 60, signal: new AbortController().signal };
  expect((await runProgram(['sh', '-ec', script], options)).ending).toBe('one\ntwo\nthree\nfour');
});
