// The built-in checks that a suite cannot state. Worker threads load these alone.
import type { Check } from '../../core/check.js';
import { adaptiveChi } from './adaptive-chi.js';
import { cavityBenchmark } from './cavity-benchmark.js';
import { coriolisIsGradient } from './coriolis-is-gradient.js';
import { corollary52 } from './corollary-5.2.js';
import { discreteEquations } from './discrete-equations.js';
import { doublePane } from './double-pane.js';
import { energyIdentity } from './energy-identity.js';
import { cylinderBenchmark, lidBenchmark } from './flow-benchmarks.js';
import { forcing } from './forcing.js';
import { golden } from './golden.js';
import { gronwall } from './gronwall.js';
import { noisyObservations } from './noisy-observations.js';
import { infSup } from './inf-sup.js';
import { ladyzhenskaya } from './ladyzhenskaya.js';
import { maxima } from './maxima.js';
import { meshes } from './meshes.js';
import { norms } from './norms.js';
import { projection } from './projection.js';
import { sensors } from './sensors.js';
import { similarity } from './similarity.js';
import { table1 } from './table-1.js';
import { theorem32Printed } from './theorem-3.2-printed.js';
import { theorem32 } from './theorem-3.2.js';
import { theorem41Printed } from './theorem-4.1-printed.js';
import { theorem41 } from './theorem-4.1.js';
import { theorem42 } from './theorem-4.2.js';
import { theorem51 } from './theorem-5.1.js';
import { trilinear } from './trilinear.js';
import { uniformInTime } from './uniform-in-time.js';
import { wake } from './wake.js';

/** The order of the report. An id stands for a check of ../suite.yaml. */
// prettier-ignore
export const CONTENTS: (Check | string)[] = [
  'time-order',
  'space-order',
  table1,
  coriolisIsGradient,
  discreteEquations,
  'iterative-solver',
  'iteration-count',
  similarity,
  energyIdentity,
  theorem41,
  theorem41Printed,
  theorem42,
  projection,
  infSup,
  trilinear,
  ladyzhenskaya,
  gronwall,
  'model-error-decay',
  'initial-error-decay',
  'observation-floor',
  theorem32,
  theorem32Printed,
  adaptiveChi,
  theorem51,
  corollary52,
  uniformInTime,
  'wrong-viscosity',
  noisyObservations,
  sensors,
  'outflow-order',
  cylinderBenchmark,
  lidBenchmark,
  wake,
  cavityBenchmark,
  doublePane,
  forcing,
  norms,
  meshes,
  maxima,
  golden,
  'baseline',
];

export const CODED_CHECKS = CONTENTS.filter((entry) => typeof entry !== 'string');
