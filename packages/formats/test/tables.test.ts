import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTable, type TableOptions } from '../src/index.js';

function read(content: Parameters<typeof readTable>[0], options?: TableOptions) {
  const warnings: string[] = [];
  const table = readTable(content, { ...options, onWarning: (warning) => warnings.push(warning) });
  const columns = Object.fromEntries(Object.entries(table.columns).map(([name, cells]) => [name, Array.from(cells)]));
  return { columns, lines: Array.from(table.lines), unclear: table.unclear ?? {}, warnings };
}

const CLEAN = 'name,cost\nZürich,1250.5\n“Ōsaka”,-3\n';
const COLUMNS = { name: ['Zürich', '“Ōsaka”'], cost: [1250.5, -3] };
const utf16 = Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le');

describe('a table as people save it', () => {
  test.each<[string, Parameters<typeof readTable>[0]]>([
    ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
    ['an ArrayBuffer', new TextEncoder().encode(CLEAN).buffer],
    ['UTF-16 with tabs', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['gzip', gzipSync(CLEAN)],
    ["an old Mac's line ends", CLEAN.replaceAll('\n', '\r')],
    ['doubled line ends', CLEAN.replaceAll('\n', '\r\r\n')],
    ['no last line end', CLEAN.trimEnd()],
    ['split accents', CLEAN.normalize('NFD')],
    ['semicolons and decimal commas', 'name;cost\nZürich;1.250,5\n“Ōsaka”;-3\n'],
    ['a stated delimiter', 'sep=:\nname:cost\nZürich:1250.5\n“Ōsaka”:-3\n'],
    ['bars', CLEAN.replaceAll(',', ' | ')],
    ['quotes with spaces round them', ' "name" , "cost"\n"Zürich", "1,250.5" \n  “Ōsaka” ,\t"-3" '],
    ['a title', `Costs for 2024\n\n${CLEAN}`],
    ['a padded title', `Costs,\n,\n${CLEAN}`],
    ['a title with a comma', `Costs, by city\n${CLEAN}`],
    ['titles with commas over semicolons', 'Costs, by city\nMay, final\nname;cost\nZürich;1250,5\n“Ōsaka”;-3\n'],
    ['a preamble', `Exported:,2024-03-01\nBy:,me\n\n${CLEAN}`],
    ['comments', '# Costs, roughly\n# name,cost\nZürich,1250.5\n# east\n“Ōsaka”,-3\n'],
    ['empty rows and columns', ',,,,\n,name,,cost,\n,Zürich,,1250.5,\n,,,,\n\n,“Ōsaka”,,-3,\n,,,,\n'],
    ["pandas' row numbers", ',name,cost\n0,Zürich,1250.5\n1,“Ōsaka”,-3\n'],
    ["Markdown's fences", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ])("with %s gives the clean file's columns", (_, content) => {
    expect(read(content)).toEqual({ columns: COLUMNS, lines: expect.any(Array), unclear: {}, warnings: [] });
  });

  test.each([
    ['units', CLEAN.replace('\n', '\n,(EUR)\n'), "line 2 is taken for the columns' units"],
    ['totals', `${CLEAN}Total,1247.5\n`, 'line 4 holds totals'],
    ['totals with no label', `${CLEAN},1247.5\n`, 'line 4 holds totals'],
    ['a note', `${CLEAN}\nPrices are net, in euros, as of May\n`, 'from line 5 on'],
    ['a source', `${CLEAN}Source: survey,\n`, 'from line 4 on'],
    ['figures above the header', `Year,2024\n${CLEAN}`, 'line 2 is taken for the header'],
  ])('with %s says what it leaves out', (_, content, warning) => {
    expect(read(content)).toMatchObject({
      columns: COLUMNS,
      unclear: {},
      warnings: [expect.stringContaining(warning)],
    });
  });

  test('in Windows-1252 has the signs that Latin-1 lacks', () => {
    const { columns } = read(Buffer.from('name;cost\nCaf\xe9 \x96 Nord;1,5 \x80\n', 'latin1'));
    expect(columns).toEqual({ name: ['Café – Nord'], cost: [1.5] });
  });

  test('knows its file, and the line on which each row begins', () => {
    const table = readTable('Title\n"unit\ncost (€/kg)", name \n1,"a\nb"\n\n2,c\n', { file: 'a.csv' });
    expect(table).toEqual({
      columns: { 'unit cost (€/kg)': Float64Array.of(1, 2), name: ['a\nb', 'c'] },
      source: 'a.csv',
      lines: Int32Array.of(4, 7),
      unclear: {},
    });
  });

  test.each<[string, object, TableOptions?]>([
    ['t y\n1 2,5\n2 3,5\n', { t: [1, 2], y: [2.5, 3.5] }],
    ['unit cost\n1,5\n2\n', { 'unit cost': [1.5, 2] }],
    ['name\nLee, Ann\nNew York\nKim\n', { name: ['Lee, Ann', 'New York', 'Kim'] }],
    ['# t y\n  1   2.500\n  2\t3.125 \n', { t: [1, 2], y: [2.5, 3.125] }],
    ['a,b\nx,\ny,2\n,3\nz,4\n', { a: ['x', 'y', null, 'z'], b: [null, 2, 3, 4] }],
    ['a,tags\nx,p;q\ny,r;s\n', { a: ['x', 'y'], tags: ['p;q', 'r;s'] }],
    [',2024,2025\nx,1,2\n', { column1: ['x'], 2024: [1], 2025: [2] }],
    ['__proto__,constructor\n1,2\n', JSON.parse('{ "__proto__": [1], "constructor": [2] }')],
    ['1,2\n3,4\n', { t: [1, 3], y: [2, 4] }, { header: ['t', 'y'] }],
    ['All,Sizes\nname,10\nx,1\n', { name: ['x'], 10: [1] }, { header: 2 }],
    ['a:b\n1:2\n', { a: [1], b: [2] }, { delimiter: ':' }],
    ['a,b\n1.1,1\n1.10,2\n', { a: ['1.1', '1.10'], b: [1, 2] }, { text: ['a'] }],
    ['a,b\nShell,1\nTotal,1\n', { a: ['Shell', 'Total'], b: [1, 1] }, { totals: false }],
    ['a,b\nx,1\ny,3\nMean,2\n', { a: ['x', 'y'], b: [1, 3] }, { totals: true }],
  ])('%j', (content, columns, options = undefined) => {
    expect(read(content, options)).toEqual(expect.objectContaining({ columns, warnings: [] }));
  });

  test('keeps, with a warning, a short row and a total that is no sum', () => {
    expect(read('a,b,c\nx,1\nTotal,7,2\n')).toMatchObject({
      columns: { b: [1, 7], c: [null, 2] },
      warnings: [expect.stringContaining('line 2 has 2 of'), expect.stringContaining("line 3 is labelled 'Total'")],
    });
  });

  test('gives back whatever was written, with any delimiter', () => {
    const label = fc.stringMatching(/^k[a-z ,;"\n|\t]{0,8}k$/);
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const rows = fc.array(fc.tuple(label, number), { minLength: 1, maxLength: 12 });
    const property = fc.property(rows, fc.constantFrom(',', ';', '\t', '|'), fc.boolean(), (records, mark, comma) => {
      const cell = (value: number): string => (comma ? `"${String(value).replace('.', ',')}"` : String(value));
      const lines = records.map(([text, value]) => `"${text.replaceAll('"', '""')}"${mark}${cell(value)}\n`);
      expect(read(`name${mark}value\n${lines.join('')}`, { decimal: comma ? ',' : '.' }).columns).toEqual({
        name: records.map(([text]) => text),
        value: records.map(([, value]) => value),
      });
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe('numbers', () => {
  test.each([
    ['1,234.5', 1234.5],
    ['-1.234,56', -1234.56],
    ['1,234,567', 1234567],
    ['1.234.567', 1234567],
    ['1\u202f234,5', 1234.5],
    ["1'234.5", 1234.5],
    ['12,34,567', 1234567],
    ['1,000.0000000000000001', 1000],
    ['0,125', 0.125],
    ['7.3%', 0.073],
    ['−1,1 %', -0.011],
    ['-$1,200.50', -1200.5],
    ['(12.5)', -12.5],
    ['12.5-', -12.5],
    ['+.5', 0.5],
    ['1,5E-03', 0.0015],
    ['1.5D+02', 150],
    ['１２．５', 12.5],
    ['-Inf', -Infinity],
  ])('%s is %d', (cell, value) => {
    expect(read(`a;b\nx;${cell}\n`).columns.b).toEqual([value]);
  });

  test('have the value that JavaScript gives the same digits', () => {
    const property = fc.property(fc.stringMatching(/^-?[1-9]\d{3,9}\.\d{1,12}$/), (digits) => {
      const grouped = digits.replace(/\d(?=(\d{3})+\.)/g, '$&,');
      expect(read(`a;b\n${digits};${grouped}\n`).columns).toEqual({ a: [Number(digits)], b: [Number(digits)] });
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    ['a;b\n1.234;0,5\n', 1234],
    ['a;b\n1.234;0.5\n', 1.234],
    ['a;b\n1,234;x\n2,5;y\n', 1.234],
    ['a,b\n"1,234",0.5\n', 1234],
    ['a,b\n1.234,5\n', 1.234],
    [`a;b\n${'1.234;1\n'.repeat(500)}1;0,5\n`, 1234],
    [`a;b\n${'1,234;1\n'.repeat(500)}1,5;1\n`, 1.234],
  ])('follow the decimal mark that the file shows (%#)', (content, first) => {
    expect(read(content).columns.a[0]).toBe(first);
  });

  test.each([
    ['a;b\nx;7\ny;1.234\n', /line 3 has '1.234'.*'decimal' to '.' for decimals, or to ',' for thousands/],
    ['a,b\nx,"1,234"\n', /line 2 has '1,234'.*'decimal' to ',' for decimals/],
    ['a,b\n"1,2",1.234\n', /line 2 has '1.234'/],
    ['a;b\nx;1.5\ny;2,5\n', /line 2 has '1.5' and line 3 has '2,5'/],
    ['a,b\nx,5%\ny,7\n', /line 2 has '5%' and line 3 has '7'/],
    ['a,b\nx,$5\ny,€7\n', /same unit/],
    ['a,b\nx,1\ny,n/a\n', /line 3 has 'n\/a', which is not a number/],
    ['a;b\nx;1\ny;1,23,4\n', /line 3 has '1,23,4'/],
    ['a,b\nx,12\ny,007\n', /line 3 has '007'/],
    ['a,b\nx,12345678901234567891\n', /kept as a label/],
  ])('stay text where they are unclear: %j', (content, reason) => {
    const { columns, unclear } = read(content);
    expect(unclear).toEqual({ b: expect.stringMatching(reason) });
    for (const cell of columns.b) expect(content).toContain(cell);
  });

  test('are settled by the option, which other cells must fit', () => {
    expect(read('a;b\nx;1.234\n', { decimal: ',' }).columns.b).toEqual([1234]);
    expect(read('a;b\nx;1.234\n', { decimal: '.' }).columns.b).toEqual([1.234]);
    expect(read('a;b\nx;1.5\n', { decimal: ',' }).unclear.b).toContain("line 2 has '1.5'");
  });

  test('keep their spelling if a late row makes the column text', () => {
    const { columns, unclear } = read(`a,b\n${'1.50,1\n'.repeat(500)}oops,1\n`);
    expect([columns.a[0], columns.a[500], unclear.a]).toEqual(['1.50', 'oops', expect.stringContaining('line 502')]);
  });
});

test.each([
  ['2024-1-5', '2024-01-05'],
  ['2024/01/05 00:00:00', '2024-01-05'],
  ['2024-01-05 9:30', '2024-01-05T09:30:00'],
  ['2024-01-05T09:30:00.500+0100', '2024-01-05T09:30:00.5+01:00'],
  ['05/01/2024', '05/01/2024'],
  ["'=1+1", '=1+1'],
  ["'007", '007'],
  ["'Jan-24", 'Jan-24'],
  ["'s-Hertogenbosch", "'s-Hertogenbosch"],
  ['="007"', '007'],
  ['New\u00a0York', 'New York'],
])('the label %s is %s', (cell, label) => {
  expect(read(`a,b\n${cell},1\n`).columns.a).toEqual([label]);
});

test.each<[Parameters<typeof readTable>[0], string, TableOptions?]>([
  ['', 'a.csv: the file is empty'],
  [' \n\t\n', 'a.csv: the file is empty'],
  ['a,b\n', 'a.csv:1: the table has no rows'],
  ['1,2\n3,4\n', 'a.csv:1: this row has the number'],
  ['Seattle,350\nTopeka,600\n', 'seems to have no header'],
  ['a,b, a\n1,2,3\n', "a.csv:1: columns 1 and 3 are both named 'a'"],
  ['a,b\n1,2\n1,000,2\n', 'a.csv:3: this row has 3 fields'],
  ['a,b\n1,2\n3', 'a.csv:3: the last row has 1'],
  ['a,b\n1,2\n3,"x', 'a.csv:3: a quote opens'],
  ['a,b\n"5" pipe",2\n', 'a.csv:2: a field in this row goes on'],
  ['a,b\n1,2\n\0\0', 'zero bytes'],
  [gzipSync(CLEAN).subarray(0, 30), 'cut short'],
  [Buffer.from('504b03041400', 'hex'), 'save the sheet as CSV'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save the sheet as CSV'],
  ['<!DOCTYPE html><p>Sign in', 'a web page'],
  ['[{"a": 1}]', 'JSON'],
  [`${'a,'.repeat(20_000)}\n`, 'at most 16384 columns'],
  [`${Array.from({ length: 16_000 }, (_, j) => `c${j}`).join()}\n`, 'more than 100 bytes', { maxBytes: 100 }],
  [CLEAN, 'cannot be on line 9', { header: 9 }],
  [CLEAN, "Did you mean 'name'", { text: ['nane'] }],
  [CLEAN, 'readTable.delimiter: must be one character', { delimiter: 'tab' }],
  [5 as never, 'must be text or bytes'],
])('a bad table is refused with its cause (%#)', (content, message, options = undefined) => {
  expect(() => readTable(content, { file: 'a.csv', ...options })).toThrow(message);
});
