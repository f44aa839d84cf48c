// Runs the commands that the tutorial and the README show, and the examples whose programs are installed.
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  existsSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { lacks } from './verification/core/programs.testkit.js';

function terminal() {
  const cwd = mkdtempSync(join(tmpdir(), 'nudgecheck-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, '.bin'));
  symlinkSync(resolve('dist/cli/main.js'), join(cwd, '.bin/nudgecheck'));
  // Containers run as root, which Open MPI must be told is meant.
  const env = {
    PATH: `${cwd}/.bin:${process.env.PATH}`,
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  };
  return { cwd, run: (script) => execa('sh', ['-ec', script], { cwd, env, all: true, reject: false }) };
}

/** Saves a block that the text before it gives a file name, runs each `sh` block, and finds each `text` block in its output. */
async function follow(page, { cwd, run }) {
  let [output, commands] = ['', 0];
  for (const [, prose, language, block] of readFileSync(page, 'utf8').matchAll(/([^]*?)^```(\w+)\n([^]*?)^```/gm)) {
    const file = /(?:Save this as|Add this to)\s`([^`]+)`/.exec(prose)?.[1];
    if (file) appendFileSync(join(cwd, file), block);
    else if (language === 'text') for (const line of block.trim().split('\n')) expect(output).toContain(line.trim());
    // Building and installing have their own test.
    else if (language === 'sh' && !/^(?:npm|pip) /m.test(block)) {
      const { exitCode, all } = await run(block);
      expect(exitCode, `${block}\n${all}`).toBe(block.includes('# fails') ? 1 : 0);
      [output, commands] = [all, commands + 1];
    }
  }
  return commands;
}

test.skipIf(lacks('python3'))('the tutorial works as written', async () => {
  expect(await follow('docs/tutorial.md', terminal())).toBe(6);
});

test.skipIf(lacks('python3'))("the README works as written, on the tutorial's solver with its bug", async () => {
  const shell = terminal();
  const [, solver] = /```python\n([^]*?)```/.exec(readFileSync('docs/tutorial.md', 'utf8'));
  const [, forcing] = /```sh\n([^]*?)```/.exec(readFileSync('docs/tutorial.md', 'utf8'));
  appendFileSync(join(shell.cwd, 'solver.py'), solver.replace('/ (2 * h)', '/ h'));
  await shell.run(forcing);
  expect(await follow('README.md', shell)).toBe(2);
});

test.skipIf(lacks('python3'))(
  'the page on theorems shows its example, with the verdicts and messages that it gives',
  async () => {
    const { cwd, run } = terminal();
    symlinkSync(resolve('examples'), join(cwd, 'examples'));
    const page = readFileSync('docs/theorems.md', 'utf8');
    const blocks = (language) =>
      [...page.matchAll(RegExp(`^\`{3}${language}\n([^]*?)^\`{3}`, 'gm'))].map(([, text]) => text);
    expect(parse(blocks('yaml').join(''))).toEqual(parse(readFileSync('examples/theorem/suite.yaml', 'utf8')).checks);

    const { exitCode, all } = await run(blocks('sh')[0]);
    expect(exitCode, all).toBe(0);
    const results = readFileSync(join(cwd, 'nudgecheck-out/results.json'), 'utf8');
    expect(JSON.parse(results).checks.map(({ verdict }) => verdict)).toEqual(['pass', 'refuted', 'pass', 'refuted']);
    // At t = 0 both sides vanish, which must not flatten the figure of the margin.
    const { plots, tables } = JSON.parse(results).checks[0].parts[0];
    expect(plots.at(-1).series[0].points[0]).toEqual([8, expect.closeTo(1 - 15.16 / 19.41, 3)]);
    expect(tables.at(-1).rows).toHaveLength(20);
    const quotes = page.match(/(?<=^> ).*/gm);
    expect(quotes).toHaveLength(2);
    for (const quote of quotes) expect(results).toContain(quote.replaceAll('\\', ''));
  },
);

test.for([
  ['python', 'python3'],
  ['dolfinx', 'dolfinx'],
  ['openfoam', 'openfoam'],
  ['freefem', 'FreeFEM plug-ins'],
])('the example for %s passes', async ([name, program], { skip }) => {
  skip(lacks(program));
  const { run } = terminal();
  const { exitCode, all } = await run(`nudgecheck verify '${resolve('examples', name, 'suite.yaml')}' --seed 1`);
  expect(exitCode, all).toBe(0);
});

test.for([
  ['shock-tube', 'python3', 'form=primitive', /FAIL density\s+.*order of errorL1/i, /FAIL laws[^]*integral\(energy\)/],
  ['calculix', 'ccx', 'poisson=0.31', /FAIL displacement\s+.*order of/i, /FAIL stress\s+.*order of/i],
] as const)(
  'the example %s passes, and catches its planted bug',
  async ([name, program, bug, ...failures], { skip }) => {
    skip(lacks(program) || lacks('python3'));
    const { run } = terminal();
    const verify = `nudgecheck verify '${resolve('examples', name, 'suite.yaml')}'`;
    const right = await run(verify);
    expect(right.exitCode, right.all).toBe(0);
    const wrong = await run(`${verify} --set ${bug}`);
    expect(wrong.exitCode, wrong.all).toBe(1);
    for (const failure of failures) expect(wrong.all).toMatch(failure);
  },
);

test('every link of the manual leads to a file, and to a heading in it', () => {
  const anchors = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
