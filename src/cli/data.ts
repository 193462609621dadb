import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { type DownloadProgress, downloadFiles, OFFICIAL_SOURCES } from '../formats/data-download.ts';
import { DataFolder, dataFolderPath } from '../formats/data-folder.ts';
import { filesInFolder, installFiles } from '../formats/data-install.ts';
import { type DataSetStatus, dataStatus } from '../formats/data-sets.ts';
import { defaultModel } from '../formats/load-ionosphere.ts';
import { DATA_HELP } from './place-options.ts';
import { formatTable } from './table.ts';

function remarkOn({ ready, missing, damaged, covers }: DataSetStatus): string {
  if (ready.length + damaged.length === 0) return 'not installed';
  const faults = [
    damaged.length > 0 && `${damaged.length} damaged`,
    missing.length > 0 && `missing ${missing.map((file) => basename(file)).join(', ')}`,
  ];
  return faults.filter(Boolean).join('; ') || (covers ?? 'all months');
}

function printStatus({ data, json }: { data?: string; json?: boolean }): void {
  const folder = new DataFolder(data, { mayBeMissing: true });
  const sets = dataStatus(folder);
  const model = defaultModel(folder);
  if (json) {
    console.log(JSON.stringify({ version: 1, folder: folder.path, defaultModel: model, sets }, null, 2));
    return;
  }
  const rows = sets.map((set) => {
    const total = set.ready.length + set.missing.length + set.damaged.length;
    return [set.name, `${set.ready.length}/${total}`, remarkOn(set)];
  });
  console.log(`${folder.path}${existsSync(folder.path) ? '' : ' (not yet made)'}\n`);
  console.log(formatTable(['Set', 'Files', 'State'], rows));
  console.log(
    `\nThe ionosphere is ${model === 'builtin' ? 'the built-in model' : `IRI-2016 (${model})`} by default.`,
  );
  for (const message of sets.flatMap((set) => set.damaged)) console.log(message);
  if (sets.some(({ missing, damaged }) => missing.length + damaged.length > 0)) {
    console.log('"skywave data install" fetches the files.');
  }
}

function showProgress({ number, url, bytes, isDone }: DownloadProgress): void {
  const line = `[${number}/${OFFICIAL_SOURCES.length}] ${url} ${Math.round(bytes / 1000)} kB`;
  if (isDone || process.stderr.isTTY) process.stderr.write(isDone ? `${line}\n` : `${line}\r`);
}

async function install({ from, data }: { from?: string; data?: string }): Promise<void> {
  const supplied =
    from === undefined ? await downloadFiles(OFFICIAL_SOURCES, showProgress) : filesInFolder(from);
  if (supplied.length === 0) {
    throw new InputError(
      `${from}: it holds no coefficient files, such as ccir11.asc, ig_rz.dat or COEFF01W.txt.`,
    );
  }
  const { length } = installFiles(supplied, dataFolderPath(data));
  console.error(`Checked and installed ${length} ${length === 1 ? 'file' : 'files'}.`);
  printStatus({ data });
}

export function register(command: Command): void {
  command
    .command('install')
    .description('Fetch the files from their publishers. Nothing is replaced unless all of them parse.')
    .option(
      '--from <dir>',
      'take them from this folder, in any layout, or take this one file; use no network',
    )
    .option('--data <dir>', DATA_HELP)
    .action(install);
  command
    .command('status')
    .description('Check the files that are installed.')
    .option('--data <dir>', DATA_HELP)
    .option('--json', 'print JSON')
    .action(printStatus);
}
