/** What messages and reports call the settings. */
export const SETTING_NAMES = {
  phi: 'Function Φ',
  inner: 'Inner solver',
  multipliers: 'Multiplier rule',
  penalty: 'Penalty rule',
  schedule: 'Schedule of ε',
  lambda: 'First λ',
  c: 'First c',
  tolerance: 'Tolerance',
  maxIterations: 'Most iterations',
  textbook: 'Run the method as printed',
  unscaled: 'Scale the problem',
  asWritten: 'Rewrite kinks and long sums',
  relax: 'Ignore integrality',
};
