import { seededRandom } from '@alm/core';

const MODEL = `tables:
  plants: plants.csv
  markets: markets.csv
  routes: routes.csv
variables:
  ship: { over: routes, lower: 0 }
define:
  cost: 0.09 * routes.km
minimize: sum(cost * ship)
constraints:
  supply: sumBy(ship, routes.plant, plants.name) <= plants.capacity
  demand: sumBy(ship, routes.market, markets.name) >= markets.demand
`;

/** There are this many times as many markets as plants. */
const MARKETS_PER_PLANT = 10;
/** The plants can make this many times what the markets need, so that many are at their capacity. */
const SPARE = 1.2;

/** The files of a transport plan with about this many routes, one from every plant to every market. */
export function transportFiles(
  routes: number,
): Record<'transport.yaml' | `${'plants' | 'markets' | 'routes'}.csv`, string> {
  const random = seededRandom(1);
  const places = (kind: string, count: number): { name: string; x: number; y: number; size: number }[] =>
    Array.from({ length: count }, (_, k) => ({
      name: `${kind} ${k + 1}`,
      x: 1000 * random(),
      y: 1000 * random(),
      size: 0.5 + random(),
    }));
  const plants = places('plant', Math.max(1, Math.round(Math.sqrt(routes / MARKETS_PER_PLANT))));
  const markets = places('market', Math.ceil(routes / plants.length));
  const demands = markets.map(({ size }) => Math.round(100 * size));
  const share = (SPARE * demands.reduce((a, b) => a + b)) / plants.reduce((sum, { size }) => sum + size, 0);
  const csv = (header: string, rows: readonly string[]): string => `${header}\n${rows.join('\n')}\n`;
  return {
    'transport.yaml': MODEL,
    'plants.csv': csv(
      'name,capacity',
      plants.map(({ name, size }) => `${name},${Math.ceil(share * size)}`),
    ),
    'markets.csv': csv(
      'name,demand',
      markets.map(({ name }, k) => `${name},${demands[k]}`),
    ),
    'routes.csv': csv(
      'plant,market,km',
      plants.flatMap((from) =>
        markets.map((to) => `${from.name},${to.name},${Math.hypot(from.x - to.x, from.y - to.y).toFixed(1)}`),
      ),
    ),
  };
}
