import fc from 'fast-check';

// Properties are seeded, so a failure repeats. PROPERTY_SEED and PROPERTY_RUNS search further.
fc.configureGlobal({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 100),
});
