import fc from 'fast-check';
import { Space } from '../../../solver/fem/space.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check } from '../../core/check.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { atNodes, buildField, fieldRecipes, withoutSlip } from '../random/fields.js';
import { buildMesh, meshRecipes, type Discretisation } from '../random/meshes.js';
import { decades } from '../random/numbers.js';
import { propertyParts } from '../random/parts.js';
import type { Outcome } from '../../core/results.js';
import { embeddingRatio, embeddings, gaussianRatio } from '../theorems/embedding.js';

function onRandomFields({ dim, element }: Discretisation, options: { seed: number; runs: number }): Outcome {
  const inequalities = embeddings(dim);
  const recipes = fc.record({ mesh: meshRecipes(dim), field: fieldRecipes, size: decades(-6, 6) });
  const result = checkProperty(
    recipes,
    ({ mesh, field, size }) => {
      const space = new Space(buildMesh(dim, mesh), element);
      const components = space.components(withoutSlip(space, buildField(space, field, size)));
      return inequalities.map((one) =>
        atMost(`ratio for ${one.name}`, embeddingRatio(one, space, components), one.sharp),
      );
    },
    options,
  );
  return propertyOutcome(result, { summary: `${result.runs} random fields stay under even the sharp constants.` });
}

/** A Gaussian is close to the extremals, and its ratios are known in closed form. */
function nearExtremals(): Outcome {
  const rows = ([2, 3] as const).flatMap((dim) => {
    // A negative grading draws the grid lines towards the peak.
    const space = new Space(boxMesh(dim, dim === 2 ? 12 : 6, -0.5), 'taylor-hood');
    const bell = (x: number[]): number => Math.exp(-25 * x.reduce((sum, s) => sum + (s - 0.5) ** 2, 0));
    const [field] = space.components(withoutSlip(space, atNodes(space, () => bell))); // prettier-ignore
    return embeddings(dim).map((one) => ({
      ...one,
      exact: gaussianRatio(one),
      measured: embeddingRatio(one, space, [field]),
    }));
  });
  return conclude({
    summary: `The printed constants are valid: they are ${rows.map(({ printed, sharp }) => brief(printed / sharp, 3)).join(', ')} times the sharp ones.`,
    measures: rows.flatMap(({ name, printed, sharp, exact, measured }) => [
      atLeast(`printed constant for ${name}`, printed, sharp),
      atMost(`ratio of a Gaussian for ${name}`, measured, sharp, { tight: true }),
      within(`that ratio over its closed form, for ${name}`, measured / exact, 1, 0.02),
    ]),
    tables: [
      {
        title: 'The constants of Lemma 2.1',
        columns: ['inequality', 'printed', 'sharp', 'Gaussian, exact', 'Gaussian, on the mesh'],
        rows: rows.map(({ name, printed, sharp, exact, measured }) => [name, printed, sharp, exact, measured]),
      },
    ],
  });
}

export const ladyzhenskaya: Check = {
  id: 'ladyzhenskaya',
  title: 'The Ladyzhenskaya inequalities',
  claim:
    'The three constants of Lemma 2.1 are no smaller than the sharp ones, and no discrete field that vanishes on the ' +
    'boundary exceeds even those.',
  formula: String.raw`\|u\|_{L^4(\mathbb R^2)}\le2^{1/4}\|u\|^{1/2}\|\nabla u\|^{1/2},\quad\|u\|_{L^4(\mathbb R^3)}\le\tfrac{4}{3\sqrt3}\|u\|^{1/4}\|\nabla u\|^{3/4},\quad\|u\|_{L^6(\mathbb R^3)}\le\tfrac{2}{\sqrt3}\|\nabla u\|`,
  statements: ['Lemma 2.1'],
  hint: 'The inequalities are theorems, so a norm is wrong: look at quadrature weights, cell volumes and the chain rule.',
  parts: ({ full }) => [
    {
      name: 'constants',
      title: 'The constants, and near-extremal fields',
      cost: 0.3,
      computes: true,
      run: nearExtremals,
    },
    ...propertyParts({ full, cases: [20, 5], cost: 0.1 }, onRandomFields),
  ],
};
