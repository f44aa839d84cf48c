import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import temml from 'temml';
import { afterAll, describe, expect, test } from 'vitest';
import { smoothFormula } from '../../solver/formula/formula.testkit.js';
import { add, evaluate, parseFormula } from '../../solver/formula/index.js';
import { lacks } from '../core/programs.testkit.js';
import { emit, fromPde } from './index.js';
import { componentsOf } from './manufactured.js';
import { AT, expectNear, valuesOf } from './mms.testkit.js';
import { tidyTerms } from './tidy.js';

describe('equations', () => {
  test.each([
    [
      'dt(u) - div(k*grad(u))',
      'u=sin(pi*x)*exp(-t) k=1+x^2',
      ['exp(-t)*((pi^2*(1+x^2)-1)*sin(pi*x) - 2*pi*x*cos(pi*x))'],
    ],
    ['laplacian(laplacian(u))', 'u=x^2*y^2*z^2', ['8*(x^2+y^2+z^2)']],
    ['dot(u, grad(u))', 'u=[y^2,x]', ['2*x*y', 'y^2']],
    ['dot(grad(u), u)', 'u=(y^2,x)', ['2*x*y', 'y^2']],
    ['transpose(grad(u))*u', 'u=[y^2,x]', ['x', '2*y^3']],
    ['div(outer(u, b))', 'u=[x*y,x] b=[1,2]', ['y+2*x', '1']],
    ['dot(grad(u), grad(u))', 'u=[x+y^2,x]', ['1+2*y', '2*y', '1', '2*y']],
    ['[-u2, u1]/2 + [curl(u), div(u)]', 'u=curl(psi) psi=x^2*y', ['x*y-2*y', 'x^2/2']],
    ['curl(E)', 'E=[y*z^2,x^3,x*y]', ['x', '2*y*z-y', '3*x^2-z^2']],
    ['cross([0,0,2], u) + grad(x*y)', 'u=[x,y,1]', ['-y', '3*x', '0']],
    ['-div(K*grad(u))', 'K=[[1,x],[0,3]] u=y^2', ['-2*y-6']],
    ['dt(u) + div([u^2/2]) - dx(dx(u))', 'u=t*x^2', ['x^2+2*t^2*x^3-2*t']],
    ['div(2*sym(grad(u)) + 3*tr(grad(u))*I)', 'u=[x*y,x^2]', ['0', '6']],
    ['inner(grad(u), grad(u))', 'u(x,y)=[x*y,x^2]', ['y^2+5*x^2']],
    ['det(F)*inv(F)', 'F=[[x,2],[y,3]]', ['3', '-2', '-y', 'x']],
    ['det(F) + G21 + F[0][1]', 'G=inv(F)*F F=[[1,x,0],[0,2,y],[z,0,3]]', ['6 + x*y*z + x']],
    ['min(min, h)*det + Pi + F12', 'min=x h=2 det=3 Pi=5 F=[[1,2],[3,4]] F12=7', ['3*x + 12']],
    ['if(k > 0, u/k, grad(x[2]^2))', 'k=0 u=[x,y,1]', ['0', '0', '2*z']],
    [['dot(u, grad(u))', 'div(u) + 1'], 'u=[y^2,x]', ['2*x*y', 'y^2', '1']],
    ['I*tr', 'I=2*tr tr=x', ['2*x^2']],
    ['[laplacian(a), dz(b)]', 'a=z^3 b=z*a', ['6*z', '4*z^3']],
  ])('%s', (pde, definitions, expected) => {
    const forcing = fromPde(pde, definitions.split(' ')).fields.get('forcing');
    expectNear(valuesOf(forcing), valuesOf(expected.map((text) => parseFormula(text, Object.keys(AT)))));
  });

  test.each([
    ['dt(u) - k', 'u=x', /--pde: unknown name "k"/],
    ['dt(u) = f', 'u=x', /left side alone/],
    ['dt(u) == 2*u', 'u=x', /left side alone/],
    ['u', 'u=sin(x', /--define u: expected/],
    ['u', 'u=v v=u', /u → v → u/],
    ['u', 'u=1 u=2', /twice/],
    ['u', 'u(r)=1', /name=formula/],
    ['u_t - u_xx', 'u=x', /write dt\(u\)/],
    ['tr(u)', 'u=[x,y]', /square matrix/],
    ['x', 'x=1', /taken/],
    ['laplacien(u)', 'u=x', /did you mean "laplacian"/],
    ['u + grad(u)', 'u=x', /a scalar and a vector of 2/],
    ['u*u', 'u=[x,y]', /use dot/],
    ['sin(u)', 'u=[x,y]', /cannot take a vector/],
    ['div(u)', 'u=x*y', /div in 2D needs a vector/],
    ['div(u) + typo', 'u=[x,y,0]', /unknown name "typo"/],
    ['dot(u)', 'u=[x,y]', /two arguments/],
    ['u3', 'u=[x,y]', /unknown name "u3"/],
    [`${'laplacian('.repeat(40)}u${')'.repeat(40)}`, 'u=exp(sin(x*y))/(1+x^2)', /limit/],
  ])('refusal %#', (pde, definitions, message) => {
    const refusal = { name: 'InputError', message: expect.stringMatching(message) };
    expect(() => fromPde(pde, definitions.split(' '))).toThrow(expect.objectContaining(refusal));
  });
});

describe('axisymmetric equations', () => {
  test.each([
    ['laplacian(u)', 'u=x^4*y^2', ['16*x^2*y^2 + 2*x^4']],
    ['div(u)', 'u=[x^3,x*y]', ['4*x^2 + x']],
    ['laplacian(u)', 'u=[x^3,x^2,x^3*y]', ['8*x', '4', '8*x*y']],
    ['dot(u, grad(u))', 'u=[x,0,x*y]', ['x - x*y^2', '0', '2*x*y']],
    ['div(2*sym(grad(u)))', 'u=[x^3,0]', ['16*x', '0', '0']],
    ['div(curl(a))', 'a=x^3*sin(y)', ['0']],
    ['laplacian(laplacian(u))', 'u=x^6+x^4', ['576*x^2 + 64']],
  ])('%s, also on the axis', (pde, definition, expected) => {
    const { fields } = fromPde(pde, [definition], { axisymmetric: true });
    for (const at of [AT, { ...AT, x: 0 }])
      expectNear(
        componentsOf(fields.get('forcing')).map(([, expr]) => evaluate(expr, at)),
        expected.map((text) => evaluate(parseFormula(text, Object.keys(AT)), at)),
      );
  });
});

test.each([
  ['-laplacian(u) + 1e-3*u', 'u=sin(x)*sin(y)', {}, /-laplacian\(u\) and 1e-3\*u are proportional.* better solution/],
  ['dt(u) - laplacian(u)', 'u=x*t+y', {}, /-laplacian\(u\) vanishes/],
  ['laplacian(u)', 'u=x+y^3', { axisymmetric: true }, /no limit on the axis/],
  ['dt(u) - k*laplacian(u) + u', 'u=exp(x)*cos(t)+x^3*t', { parameters: ['k'] }, /^$/],
])('%s with %s gets the right warning', (pde, definition, options, warning) => {
  expect(fromPde(pde, [definition], options).warnings.join(' ')).toMatch(warning);
});

test.each([
  ['-div(k*grad(u))', 'k=if(x<0.5,1,10) u=exp(x)*y', 'x = 0.5'],
  ['-div(k*grad(u))', 'k=if(x<0.5,1,10) u=sin(3*(x-0.5))*exp(y)/k', undefined],
  ['-div(k*grad(u))', 'k=2+sign(x+2*y-1) u=exp(2*x-y)', undefined],
  ['-div(k*grad(u))', 'k=if(hypot(x,y)<0.4,1,10) u=(x^2+y^2-0.16)/k', undefined],
  ['-div(k*grad(u))', 'k=if(hypot(x,y)<0.4,1,10) u=x^2+y^2', 'x = '],
  ['-laplacian(u)', 'u=abs(y-3)', 'y = 3'],
  ['-laplacian(u)', 'u=heaviside(x-0.2)', 'x = 0.2'],
  ['-laplacian(u) + k*u', 'k=floor(4*x) u=max(0,x-0.5)^2', undefined],
  ['dt(u) + dx(u^2/2)', 'u=x<0.25+t/2', undefined],
  ['dt(u) + dx(u^2/2)', 'u=x<0.25+t/3', 'x = '],
])('%s with %s lacks a surface term at %s', (pde, definitions, place) => {
  const jumps = fromPde(pde, definitions.split(' ')).warnings.filter((text) => text.includes('jump'));
  expect(jumps).toEqual(place ? [expect.stringContaining(`jump at ${place}`)] : []);
});

describe('printed code', () => {
  const folder = mkdtempSync(join(tmpdir(), 'mms-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const save = (name, text) => writeFileSync(join(folder, name), text);
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
  const numbersIn = (text) => text.trim().split(/\s+/).map(Number);

  const traps = [
    'lambda=1/2 + 7/2*x - -y + 0.1 + 1e-7 + 1e21/3e20',
    'gamma=(x-1)^3 + (x-2)^-2 + (-2)^3*y - x^2 + 2^-x + 2^x^2 + (x^y)^z + (-x)^(1/3*6)',
    'y1=x/(y*z) - (x - (y - z)) + x/(y/z)*(-t) + x/-2 + 1/(1/3)',
    'T=abs(x-y)^3 + sign(x-0.3) + sign(x-y) + atan2(-y, x-1) + 10^10/1e9',
    'k=asin(x)+acos(x*y)+atan(z)+asinh(x)+acosh(1+y)+atanh(t)+tan(x)+sinh(y)+cosh(z)+log10(x)+sqrt(t)',
    'K=pi',
    'bell=erf(3*x - y) + erf(-3*y) + 1e3*erfc(4*y) + erfc(x)',
    'grouped=x + (1e18*y - 7e17)',
    'steep=exp(2000*x)*(exp(1000*y)/(1 + exp(1000*y)))',
    'rho_0=2',
    'pieces=if(x > y, sqrt(x - y) + log(-t) + 1/(x - 0.3) + (-y)^z, (x < y)/((y >= z) + (x != t))) + min(x, y, z)*max(z, t)',
    'steps=heaviside(x - 0.3) + if(x < 1 and not y < z, if(x - 0.3, acosh(x), 4), 8) - (x > 1 or y <= 0.7)',
    'floor=mod(x - 5, y) + ceil(z) + floor(1e12*t + 0.5)/1e12',
    'max=hypot(x, y)',
    `long=${Array.from({ length: 300 }, (_, k) => `sin(${k}*x - y)/${k + 1}`).join(' - ')}`,
    ...fc.sample(smoothFormula, { seed: 1, numRuns: 25 }).map((text, k) => `random${k}=${text}`),
  ];
  const manufactured = fromPde('[dt(k), laplacian(T*k + gamma)]', traps);
  manufactured.notes.push('a note */ that ends badly \\', 'with\nlines ??/');
  const expected = valuesOf([...manufactured.fields.values()]);
  const names = [...traps.map((text) => text.split('=')[0]), 'forcing1', 'forcing2'];
  const args = Object.values(AT);

  test.skipIf(lacks('gcc'))('runs as C', () => {
    const calls = names.map((name) => `printf("%.17g\\n", mms_${name}(${args}));`);
    save('main.c', `${emit(manufactured, 'c')}#include <stdio.h>\nint main(void) {${calls.join('\n')}}\n`);
    run('gcc', '-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror', 'main.c', '-o', 'c', '-lm');
    expectNear(numbersIn(run('./c')), expected);
  });

  test.skipIf(lacks('gfortran'))('runs as Fortran, where k and K are one name', () => {
    const calls = names.map((name) => `print *, mms_${name === 'K' ? 'K_' : name}(${args.map((a) => `${a}d0`)})`);
    save('main.f90', `${emit(manufactured, 'fortran')}use mms\nimplicit none\n${calls.join('\n')}\nend\n`);
    run('gfortran', '-std=f2008', '-Wall', '-Werror', '-Wno-unused-dummy-argument', 'main.f90', '-o', 'fortran');
    expectNear(numbersIn(run('./fortran')), expected);
  });

  test.skipIf(lacks('python3')).each([[[]], [['-S']]])('runs as Python %j, with or without NumPy', (flags) => {
    save('exact.py', emit(manufactured, 'python'));
    const calls = names.slice(0, -2).map((name) => `m.${name === 'lambda' ? 'lambda_' : name}(${args})`);
    expectNear(
      numbersIn(run('python3', ...flags, '-c', `import exact as m; print(${calls}, *m.forcing(${args}))`)),
      expected,
    );
  });

  test.skipIf(lacks('FreeFem++'))('runs as FreeFEM', () => {
    const calls = names.map(
      (name) =>
        `cout << mms${{ K: 'Kx', rho_0: 'Rho0' }[name] ?? name[0].toUpperCase() + name.slice(1)}(${args}) << endl;`,
    );
    save('main.edp', `${emit(manufactured, 'freefem')}cout.precision(17);\n${calls.join('\n')}\n`);
    expectNear(numbersIn(run('FreeFem++', '-nw', '-v', '0', 'main.edp')), expected);
  });

  // Names that some language has taken, the run-time normal, and the axis itself.
  const further = fromPde('-div(T*grad(u)) + lambda*u', ['u=cos(x)*erf(y)', 'g=dot(T*grad(u), n) + lambda*u'], {
    parameters: ['T', 'lambda'],
    axisymmetric: true,
  });
  const [slope, height] = [(2 / Math.sqrt(Math.PI)) * Math.exp(-1), 0.8427007929497149];
  const furtherValues = [2 * (2 * height + 2 * slope) + 3 * height, 2 * 0.8 * slope + 3 * height];
  const [onAxis, withNormal] = ['0., 1., 0., 0., 2., 3.', '0., 1., 0., 0., 2., 3., 0.6, 0.8, 0.'];

  test.for([
    [
      'c',
      'gcc',
      (code) => [
        `${code}#include <stdio.h>\nint main(void) { printf("%.17g %.17g", mms_forcing(${onAxis}), mms_g(${withNormal})); }`,
        'a.c',
        'gcc -Wall -Wextra -Werror a.c -lm && ./a.out',
      ],
    ],
    [
      'fortran',
      'gfortran',
      (code) => [
        `${code}use mms\n${`print *, mms_forcing(${onAxis})\nprint *, mms_g(${withNormal})`.replace(/\.\d?/g, '$&d0')}\nend\n`,
        'a.f90',
        'gfortran -std=f2008 a.f90 && ./a.out',
      ],
    ],
    ['python', 'python3', (code) => [`${code}print(forcing(${onAxis}), g(${withNormal}))`, 'a.py', 'python3 a.py']],
    [
      'freefem',
      'FreeFem++',
      (code) => [
        `${code}cout.precision(17); cout << mmsForcing(${onAxis}) << " " << mmsG(${withNormal}) << endl;`,
        'a.edp',
        'FreeFem++ -nw -v 0 a.edp',
      ],
    ],
  ])('takes parameters and a normal, and is finite on the axis, in %s', ([lang, program, wrap], { skip }) => {
    skip(lacks(program));
    const [text, name, command] = wrap(emit(further, lang));
    save(name, text);
    expectNear(numbersIn(run('sh', '-c', command)), furtherValues);
  });

  test.skipIf(lacks('ufl'))('runs as UFL', () => {
    const definitions = [
      traps[4],
      traps[6],
      traps[10],
      traps[11],
      'w=[k*bell + pieces, abs(x - y) + sign(y) + x*steps]',
    ];
    const ofUfl = fromPde('grad(w)', definitions);
    save('forms.py', emit(ofUfl, 'ufl'));
    const script = `import forms, ufl
x = ufl.SpatialCoordinate(ufl.Mesh(ufl.VectorElement("P", ufl.tetrahedron, 1)))
f = forms.forcing(*x, ${AT.t})
print(*(f[i, j]((${args.slice(0, 3)})) for i in range(2) for j in range(3)))`;
    expectNear(numbersIn(run('/usr/bin/python3', '-c', script)), valuesOf(ofUfl.fields.get('forcing')));
  });

  test.skipIf(lacks('ufl'))('keeps twelve digits of what UFL lacks, and of its slope', () => {
    save('lacking.py', emit(fromPde('a + b + c + d', ['a=erfc(x)', 'b=asinh(x)', 'c=atanh(x)', 'd=acosh(x)']), 'ufl'));
    const script = `import lacking as m, ufl
from math import *
x = ufl.SpatialCoordinate(ufl.Mesh(ufl.VectorElement("P", ufl.interval, 1)))[0]
for ours, exact, slope, points in [
    (m.a, erfc, lambda p: -2/sqrt(pi)*exp(-p*p), [-6, 0, 0.5, 1.99, 2, 3, 5.5, 25]),
    (m.b, asinh, lambda p: 1/hypot(1, p), [-1e7, -0.09, 0, 1e-12, 0.1, 2, 1e100]),
    (m.c, atanh, lambda p: 1/((1 - p)*(1 + p)), [-1 + 1e-9, -1e-12, 0, 0.04, 0.5]),
    (m.d, acosh, lambda p: 1/sqrt((p - 1)*(p + 1)), [1 + 1e-9, 1.004, 3]),
]:
    f = ours(x, 0, 0, 0)
    for p in map(float, points):
        for got, wanted in [(f((p,)), exact(p)), (ours(p, 0, 0, 0), exact(p)), (f.dx(0)((p,)), slope(p))]:
            print(abs(got - wanted)/(abs(wanted) or 1))`;
    expect(Math.max(...numbersIn(run('/usr/bin/python3', '-c', script)))).toBeLessThan(1e-12);
  });

  const awkward = 'k K T f s1 nx Sin lambda double NAN real xx rho_0 rho0 forcing1'.split(' ');
  const named = fromPde('[u, 0]', [`u=sin(x)*(${awkward.map((name, k) => `${k + 1}*${name}`).join(' + ')})`], {
    parameters: awkward,
  });
  const given = [1, 0, 0, 0, ...awkward.map((_, k) => k + 1)];

  test.for([
    ['python', 'python3', 'k, K, T, f, s1_, nx_, Sin, lambda_, double', `print(forcing(${given})[0])`, 'python3 b.py'],
    [
      'c',
      'gcc',
      'double k, double K',
      `#include <stdio.h>\nint main(void) { printf("%.17g", mms_u(${given})); }`,
      'gcc b.c -lm && ./a.out',
    ],
    [
      'fortran',
      'gfortran',
      ':: k\n',
      `use mms\nprint *, mms_u(${given.map((a) => `${a}d0`)})\nend`,
      'gfortran b.f90 && ./a.out',
    ],
    [
      'freefem',
      'FreeFem++',
      'real k, real K, real T',
      `cout.precision(17); cout << mmsU(${given}) << endl;`,
      'FreeFem++ -nw -v 0 b.edp',
    ],
  ])('gives a parameter its own name if %s can take it', ([lang, program, names, call, command], { skip }) => {
    const code = emit(named, lang);
    expect(code).toContain(names);
    skip(lacks(program));
    save(/b\.\w+/.exec(command)[0], `${code}${call}\n`);
    const sumOfSquares = awkward.reduce((sum, _, k) => sum + (k + 1) ** 2, 0);
    expectNear(numbersIn(run('sh', '-c', command)), [Math.sin(1) * sumOfSquares]);
  });

  test('joins like factors and like terms in LaTeX, and keeps the value', () => {
    const text = emit(fromPde('dt(u) - laplacian(u) - 2*u', ['u=exp(t)*sin(pi*x)']), 'latex');
    expect(text).toContain(String.raw`f &= -e^{t} \sin{\left(\pi x\right)} + \pi^{2} e^{t} \sin{\left(\pi x\right)}`);
    // LaTeX reorders sums, which this one cannot survive in floating point.
    const tensors = [...manufactured.fields].filter(([name]) => name !== 'grouped').map(([, tensor]) => tensor);
    expectNear(valuesOf(componentsOf(tensors).map(([, expr]) => add(...tidyTerms(expr)))), valuesOf(tensors));
  });

  test('is valid LaTeX', () => {
    const rendered = temml.renderToString(emit(manufactured, 'latex'), { displayMode: true, throwOnError: true });
    expect(rendered).toContain('<mtable');
    const lines = emit(fromPde('dt(u) - nu*laplacian(u)', ['u=exp(-t)*sin(2*x)^2/3', 'nu=1e-7*2^x']), 'latex');
    expect(lines).toContain(String.raw`u &= \frac{e^{-t} \sin^{2}{\left(2 x\right)}}{3}`);
    expect(lines).toContain(String.raw`\nu &= 10^{-7} \cdot 2^{x}`);
  });
});
