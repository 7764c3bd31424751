import { createModel, solve } from 'alm';

const widths = { order: 70, payment: 90, stock: 70, fraud: 70, invoice: 80, packing: 90, delivery: 90 };
const arrows = [
  ['order', 'payment'],
  ['order', 'stock'],
  ['payment', 'fraud'],
  ['payment', 'invoice'],
  ['stock', 'packing'],
  ['invoice', 'delivery'],
  ['packing', 'delivery'],
];
const rows = [['order'], ['payment', 'stock'], ['fraud', 'invoice', 'packing'], ['delivery']];

// Each box has one variable: how far its centre is from the left edge of a page that is 320 wide.
const model = createModel();
const x = {};
for (const [name, width] of Object.entries(widths)) {
  x[name] = model.variable(name, { lower: width / 2, upper: 320 - width / 2 });
}
for (const row of rows) {
  for (let i = 1; i < row.length; i++) {
    const [left, right] = [row[i - 1], row[i]];
    const room = (widths[left] + widths[right]) / 2 + 20;
    model.constrain(`${left} beside ${right}`, x[right].minus(x[left]).atLeast(room));
  }
}
model.constrain('centred', x.order.equals(160));
model.minimize(model.add(arrows.map(([from, to]) => x[from].minus(x[to]).pow(2))));

const { status, values } = solve(model.compile());
console.log(status);
for (const row of rows) console.log(row.map((name) => `${name} at ${values[name].toFixed(1)}`).join(', '));

export { arrows, rows, values, widths };
