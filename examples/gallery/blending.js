import { readFileSync } from 'node:fs';
import { records, solve } from 'alm';
import { readTable } from 'alm/formats';

const table = (file) => readTable(readFileSync(new URL(file, import.meta.url)), { file });

const result = solve({
  tables: { ingredients: table('ingredients.csv'), feeds: table('feeds.csv') },
  variables: { use: { over: ['ingredients', 'feeds'], lower: 0 } },
  minimize: 'sum(ingredients.price * use)',
  constraints: {
    order: 'sum(use, ingredients) == feeds.order',
    stock: 'sum(use, feeds) <= ingredients.stock',
    protein: 'sum(ingredients.protein * use, ingredients) >= feeds.least_protein * feeds.order',
    fibre: 'sum(ingredients.fibre * use, ingredients) <= feeds.most_fibre * feeds.order',
    fat: 'sum(ingredients.fat * use, ingredients) >= feeds.least_fat * feeds.order',
  },
});

console.log(`${result.status}, at a cost of ${result.objective.toFixed(0)} EUR`);
for (const { Name, value, multiplier } of records(result, 'stock')) {
  console.log(`${Name}: ${value.toFixed(1)} t used, one more tonne would save ${multiplier.toFixed(2)} EUR`);
}

export const plan = records(result, 'use');
