// The ESLint rule that keeps imports pointing down the table in docs/architecture.md.

/** From the bottom up. A package imports only from the rows before its own, so plugins never import one another. */
const LAYERS = [
  /^core$/,
  /^(linalg|interval)$/,
  /^graph$/,
  /^cones$/,
  /^phi-kit$/,
  /^(phi-.+|inner-.+|rewrite-.+|updates)$/,
  /^model$/,
  /^formats$/,
  /^axioms$/,
  /^(duality|sensitivity|polish|conflicts)$/,
  /^solver$/,
  /^(parallel|fit)$/,
  /^queue$/,
  /^report$/,
  /^(cli|playground|bench)$/,
];

const layerOf = (name) => LAYERS.findIndex((pattern) => pattern.test(name));

export const layers = {
  meta: {
    type: 'problem',
    messages: {
      upward: '@alm/{{from}} may not import @alm/{{to}}: imports point down the layers only.',
      inside: "Import another package by its name alone, not '{{source}}'.",
    },
  },
  create(context) {
    const [, from, path] = /(?:packages|apps)\/([^/]+)\/src\/(.*)$/.exec(context.filename.replaceAll('\\', '/')) ?? [];
    if (!from) return {};
    const depth = path.split('/').length;

    function check({ source: node }) {
      const source = node?.value;
      if (typeof source !== 'string') return;
      const [, to, subpath] = /^@alm\/([^/]+)(\/.*)?$/.exec(source) ?? [];
      if (source.startsWith('../'.repeat(depth + 1)) || subpath?.startsWith('/src')) {
        context.report({ node, messageId: 'inside', data: { source } });
      } else if (to && (layerOf(to) < 0 || layerOf(to) >= layerOf(from))) {
        context.report({ node, messageId: 'upward', data: { from, to } });
      }
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
