/**
 * The packages use helpers that @alm/core marks as internal, so each needs a core at least as new as itself. The
 * workspace's manifests say `0.x`, since Changesets would answer a narrower peer range with a major release.
 */
function beforePacking(manifest) {
  const peers = manifest.peerDependencies;
  if (!manifest.name.startsWith('@alm/') || !peers?.['@alm/core']) return manifest;
  return { ...manifest, peerDependencies: { ...peers, '@alm/core': `>=${manifest.version} <1.0.0` } };
}

module.exports = { hooks: { beforePacking } };
