import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatByName, readProblem, type ProblemFile } from '@alm/formats';
import { parse } from 'csv-parse/sync';
import type { Reference } from '../check/verdict.js';
import { UsageError, type Settings } from '../suite.js';

/** A problem file, and what is known of its solution. */
export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly reference: Reference;
}

const unzipped = (name: string): string => name.replace(/\.gz$/i, '');

export const readFile = (path: string): ProblemFile => readProblem(readFileSync(path), { file: path });

/** The problem files of the folder that begin with one of the prefixes, by name. */
export function listProblems({ folder = '', prefixes }: Pick<Settings, 'folder' | 'prefixes'>): Entry[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new UsageError(`${folder} is not a folder.`);
  const references = readReferences(join(folder, 'reference.csv'));
  const files = readdirSync(folder).filter(
    (file) => formatByName(file) && prefixes.some((prefix) => file.startsWith(prefix)),
  );
  if (files.length === 0) throw new UsageError(`${folder} has no problem file named ${prefixes.join('* or ')}*.`);
  return files.sort().map((file) => {
    const name = unzipped(file);
    return { name, path: join(folder, file), reference: references.get(name) ?? {} };
  });
}

function readReferences(path: string): Map<string, Reference> {
  if (!existsSync(path)) return new Map();
  let records: Partial<Record<string, string>>[];
  try {
    records = parse(readFileSync(path), { columns: true, bom: true, trim: true, skip_empty_lines: true });
  } catch (error) {
    throw new UsageError(`${path}: ${(error as Error).message}`);
  }
  return new Map(
    records.map(({ file, status, objective }) => {
      if (file === undefined) throw new UsageError(`${path} has no column named file.`);
      if (objective && !Number.isFinite(Number(objective))) {
        throw new UsageError(`${path}: the objective of ${file} must be a number, not '${objective}'.`);
      }
      return [unzipped(file), { status, objective: objective ? Number(objective) : undefined }];
    }),
  );
}
