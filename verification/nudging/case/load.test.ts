import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';
import { builtInCase, loadCase, parseCase, withSettings } from './load.js';
import { caseSchema } from './schema.js';
import { parseSweep } from '../../formats/document/settings.js';

const folder = mkdtempSync(join(tmpdir(), 'case-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const example = (name, settings) => loadCase(`examples/cases/${name}.json`, settings.split(' '));
const refusal = (message) => expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });
const least = { mesh: { square: 2 }, scheme: 'steady', viscosity: 1, truth: { velocity: ['y', 0] } };

describe('a good case', () => {
  test('gets its defaults', () => {
    expect(parseCase({ $schema: 'case.schema.json', ...least }, 'least')).toStrictEqual({
      ...least,
      element: 'scott-vogelius',
      truth: { velocity: ['y', '0'], pressure: '0' },
      nudging: { chi: 0, cells: 'full', sample: 'midpoint', alpha: 0.5, interval: 1 },
      twin: false,
      pressurePenalty: 0,
    });
    expect(example('rotating-cube', 'element=null').element).toBe('taylor-hood');
    expect(builtInCase('double-pane').twin).toBe(true);
  });

  test.each(readdirSync('examples/cases').filter((name) => name.endsWith('.json')))(
    '%s reads the same again, and from YAML in UTF-16',
    (name) => {
      const flowCase = builtInCase(name);
      expect(withSettings(flowCase, {})).toStrictEqual(flowCase);
      const text = `\uFEFF# a comment\n${stringify(flowCase)}`.replaceAll('\n', '\r\n');
      expect(loadCase(save('case.yml', Buffer.from(text, 'utf16le')))).toStrictEqual(flowCase);
    },
  );

  test('takes settings, and leaves the original alone', () => {
    const full = example('table1', 'nudging.cells=full time.dt=.25 truth.velocity[0]=y truth.velocity.1=-1e-3');
    expect(full).toMatchObject({
      nudging: { cells: 'full' },
      time: { steps: 8 },
      truth: { velocity: ['y', '-0.001'] },
    });
    expect(withSettings(full, { 'nudging.cells.square': 4 }).nudging.cells).toEqual({ square: 4 });
    expect(withSettings(full, { omitted: undefined })).not.toHaveProperty('omitted');
    expect(full.nudging.cells).toBe('full');
    expect(example('table1', 'initial=[0,x*y] twin=true')).toMatchObject({ initial: ['0', 'x*y'], twin: true });
    expect(parseSweep('a=1,full,[1,2],atan2(y,x)').map(({ value }) => value)).toEqual([
      1,
      'full',
      [1, 2],
      'atan2(y,x)',
    ]);
  });

  test.each([
    ['1e12*sin(pi*x)*cos(pi*y)', '-1e12*cos(pi*x)*sin(pi*y)'],
    ['sin(x)^2+cos(x)^2+(x+1)^3-x^3-3*x*(x+1)', '0'],
    ['tanh(40*(x-0.5))', '-40*y/cosh(40*(x-0.5))^2'],
    ['x^2*(1-x)^2*(2*y-6*y^2+4*y^3)*exp(30*t)', '-(2*x-6*x^2+4*x^3)*y^2*(1-y)^2*exp(30*t)'],
  ])('may have the velocity (%s, %s)', (...velocity) => {
    expect(withSettings(builtInCase('table1'), { 'truth.velocity': velocity }).truth.velocity).toEqual(velocity);
  });

  test('is described by the published schema', async () => {
    const schema = `${JSON.stringify(z.toJSONSchema(caseSchema, { target: 'draft-7', io: 'input' }), null, 2)}\n`;
    await expect(schema).toMatchFileSnapshot('../../../schemas/case.schema.json');
  });
});

describe('a bad case', () => {
  test.each([
    ['table1', 'viscocity=1', /viscocity changed.*unknown key "viscocity"; did you mean "viscosity"/],
    ['table1', 'nudging.cells.sqaure=1', /nudging.cells.sqaure: unknown key.*"square"/],
    ['table1', 'viscosity=-1', /viscosity: must be greater than 0, but is -1/],
    ['table1', 'viscosity=0', /greater than 0/],
    ['table1', 'viscosity=1e999', /finite number, but is Infinity/],
    ['table1', 'viscosity=null', /viscosity: is missing/],
    ['table1', 'mesh.square=257', /limit of 256/],
    ['table1', 'mesh.square=2.5', /whole number/],
    ['table1', 'mesh={square:2}', /unknown key/],
    ['table1', 'mesh={}', /exactly one/],
    ['table1', 'nudging.cells.square=1000', /nudging.cells.square: .*limit of 256/],
    ['table1', 'nudging.cells.cube=2', /are 3D, but the mesh is 2D/],
    ['table1', 'nudging.chi=-1', /at least 0/],
    ['table1', 'nudging.chi=auto', /finite number or "adaptive", but is "auto"/],
    ['table1', 'nudging.alpha=1', /less than 1/],
    ['table1', 'scheme=rk4', /"cnle" or "bdf2" or .*"steady"/],
    ['table1', 'scheme=steady', /table1.json:7: truth.velocity\[0\]: depends on t/],
    ['table1', 'time=null', /time: is missing/],
    ['table1', 'time.steps=1000001', /limit/],
    ['table1', 'time.dt=1e-9', /limit/],
    ['table1', 'time.dt=0.3', /does not divide/],
    ['table1', 'time.steadyTolerance=1e-6', /cavity only/],
    ['table1', 'truth.pressure=sin(x', /truth.pressure: expected .*\n {4}sin\(x\n {9}\^/],
    ['table1', 'truth.pressure=z', /unknown name "z"/],
    ['table1', 'truth.pressure=log(x-0.5)', /pressure: is NaN at x =/],
    ['table1', 'omitted.term.0=u3', /unknown name "u3"/],
    ['table1', 'omitted.term.2=0', /no index/],
    ['table1', 'initial=[0,0,0]', /needs 2 components/],
    ['table1', 'truth.velocity=[x,y]', /not divergence-free: its divergence is 2/],
    ['table1', 'truth.velocity=[1e-30*x,0]', /not divergence-free/],
    ['table1', 'truth.velocity=[x,-1.000001*y]', /not divergence-free/],
    ['table1', 'truth.velocity=[1e6*y+x,0]', /not divergence-free/],
    ['table1', 'truth.velocity=[x*sin(pi*t),0]', /not divergence-free/],
    ['table1', 'truth.velocity=[x*(t-1.9+abs(t-1.9)),0]', /not divergence-free/],
    ['table1', 'truth.velocity=[y*sqrt(t),0]', /not finite at t = -0.03125/],
    ['table1', '__proto__.x=1', /not a key path/],
    ['table1', 'constructor.prototype.x=1', /unknown key "constructor"/],
    ['table1', 'viscosity', /key.path=value/],
    ['table1', 'mesh.gmsh=absent.msh', /mesh.gmsh: .*absent.msh: no such file/],
    ['rotating-cube', 'element=scott-vogelius', /2D only/],
    ['rotating-cube', 'mesh.cube=33', /limit of 32/],
    ['rotating-cube', 'truth.velocity.2=z', /not divergence-free/],
    ['double-pane', 'viscosity=1', /cavity.prandtl/],
    ['double-pane', 'scheme=cnle', /"steady" or "bdf2"/],
    ['double-pane', 'scheme=bdf2', /time: is missing/],
    ['double-pane', 'mesh.cube=2', /square/],
    ['double-pane', 'nudging.chi=adaptive', /must be a number/],
    ['double-pane', 'twin=false', /always a twin/],
    ['double-pane', 'cavity=null', /"truth", a "boundary" or a "cavity"/],
  ])('%s with %s is refused', (name, settings, message) => {
    expect(() => example(name, settings)).toThrow(refusal(message));
    expect({}).not.toHaveProperty('x');
  });

  const bomb = Array.from({ length: 12 }, (_, k) => `a${k}: &a${k} [${Array(9).fill(k ? `*a${k - 1}` : 0)}]`);
  test.each(
    [
      ['empty.json', ' \n', /is empty/],
      ['list.json', '[]', /must be a set of keys, but is a list/],
      ['comma.json', '{\n"twin": true\n"scheme": 1}', /comma.json:3: is not valid JSON/],
      ['note.json', '{"a": "//,]",\n// why\n"twin": true}', /note.json:2: .*allows no comments/],
      ['block.json', '{\n/* why */ "twin": true}', /block.json:2: .*allows no comments/],
      ['last.json', '{"initial": [\n0,\n0,\n]}', /last.json:3: .*allows no comma before \]/],
      ['end.json', '{\n"twin": true,\n}', /end.json:2: .*allows no comma before \}/],
      ['twice.json', '{"mesh": {\n"square": 1,\n"square": 2}}', /twice.json:3: the key "square" is given twice/],
      ['twice.yaml', 'twin: true\ntwin: false', /twice.yaml:2: .*twice/],
      ['typo.yaml', 'scheme: steady\nmesh:\n  sqare: 4', /typo.yaml:3: mesh.sqare: unknown key/],
      ['nan.yaml', stringify({ ...least, viscosity: NaN }), /nan.yaml:4: viscosity: .*NaN/],
      ['proto.json', '{"__proto__": {"x": 1}}', /unknown key "__proto__"/],
      ['code.yaml', 'mesh: !!js/function "function () {}"', /code.yaml:1: .*tag/],
      ['bomb.yaml', bomb.join('\n'), /alias/],
      ['loop.yaml', 'mesh: &a [*a]', /nested|alias/],
      ['deep.json', '['.repeat(50_000) + ']'.repeat(50_000), /nested/],
      ['deep.yaml', `a: ${'['.repeat(20_000)}`, /deep.yaml/],
      ['huge.json', ' '.repeat(300_000), /limit/],
    ].map(([name, text, message]) => ({ name, text, message })),
  )('$name is refused', ({ name, text, message }) => {
    expect(() => loadCase(save(name, text))).toThrow(refusal(message));
  });
});
