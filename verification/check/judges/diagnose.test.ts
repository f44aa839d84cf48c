import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readDataset } from '../../formats/read.js';
import { evaluated } from '../suite.testkit.js';

function diagnosed(files, pde, define) {
  const results = files.map((name) =>
    readDataset(fileURLToPath(new URL(`../../diagnosis/fixtures/${name}`, import.meta.url))),
  );
  const judge = files.length > 2 ? { order: { expect: 2 } } : { diagnose: {} };
  return evaluated({ field: { pde, define }, ...judge }, ...results).facts().diagnosis;
}
const near = (...factors) => factors.map((factor) => expect.closeTo(factor, 2));
const LADDER = ['b-8.vtu', 'b-16.vtu', 'b-32.vtu'];
const SCALAR = ['u=exp(0.7*x)*sin(2*y+0.3)+x*y^2', 'k=1+x^2+y/2', 'b=[2+y, -1-x]'];
const FLOW = ['u=curl(psi)', 'psi=sin(2*x+0.3)*cos(1.5*y)+x^3*y^2', 'p=cos(2*x)*exp(y)'];

test('a diffusion that is 5% too strong is found, within its uncertainty', () => {
  const { cause, factors, uncertainties } = diagnosed(LADDER, '-div(k*grad(u)) + dot(b, grad(u)) + 3*u', SCALAR);
  expect([cause, factors]).toEqual(['term', near(1.05, 1, 1)]);
  [1.05, 1, 1].forEach((factor, k) => expect(Math.abs(factors[k] - factor)).toBeLessThan(uncertainties[k]));
});

test('a system is read from one file, with its pressure up to a constant', () => {
  const [wrong, right] = ['i.vtu', 'j.vtu'].map((name) =>
    diagnosed([name], 'dot(u, grad(u)) - 0.2*laplacian(u) + grad(p)', FLOW),
  );
  expect([wrong.cause, wrong.suspects, right.cause]).toEqual(['term', [1], 'none']);
  expect(right.notes.join()).toMatch(/p .* up to a constant/);
  const listed = diagnosed(
    ['i.vtu'],
    '[dot(u, grad(u1)) - 0.2*laplacian(u1) + dx(p), dot(u, grad(u2)) - 0.2*laplacian(u2) + dy(p)]',
    FLOW,
  );
  expect(listed.suspects).toEqual([1, 4]);
});

test('a heat capacity is read from a series', () => {
  const { cause, summary } = diagnosed(['h.nc'], 'dt(u) - 0.5*laplacian(u)', ['u=cos(3*t)*sin(2*x+y)+t*x^2*y']);
  expect([cause, summary]).toEqual(['term', expect.stringMatching(/1\.(49|50)\d × the term dt\(u\)/)]);
});

test('a field of another solution has no single cause', () => {
  expect(diagnosed(LADDER, '-div(k*grad(u)) + dot(b, grad(u)) + 3*u', ['u=cos(4*x*y)', ...SCALAR.slice(1)]).cause).toBe(
    'unknown',
  );
});
