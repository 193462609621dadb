import { sep } from 'node:path';
import type { BlockType } from '../../document/block-type.ts';
import { type RequestContext, route, TEXT, TEXTS_BY_NAME } from '../route.ts';
import { TaskCaller } from '../task-calls.ts';
import { EXAMPLES_FOLDER } from '../workspace.ts';
import type { CheckReport } from './check-report.ts';
import type { CheckQuestion, Draft } from './check-task.ts';
import { listFiles } from './listing.ts';
import { type Copy, saveCopy } from './save-copy.ts';

const CHECK_LIMIT_S = 60;
const DRAFT = { paths: { type: 'array', items: TEXT, minItems: 1 }, texts: TEXTS_BY_NAME };

const checker = new TaskCaller<CheckQuestion, unknown>('check', CHECK_LIMIT_S);

function ask(question: CheckQuestion, context: RequestContext): Promise<unknown> {
  for (const path of [...question.paths, ...Object.keys(question.texts)]) context.workspace.resolve(path);
  return checker.call(question, context);
}

export const EDITOR_ROUTES = {
  'editor/start': route({
    input: {},
    handle: async (_: object, { workspace }) => ({
      folder: workspace.folder.replaceAll(sep, '/'),
      examplesFolder: EXAMPLES_FOLDER.replaceAll(sep, '/'),
      builtIn: (await import('./block-types.ts')).builtInTypes(workspace),
    }),
  }),
  'editor/list': route({ input: {}, handle: (_: object, { workspace }) => listFiles(workspace) }),
  'editor/types': route({
    input: DRAFT,
    handle: (draft: Draft, context) => ask({ ...draft, wanted: 'types' }, context) as Promise<BlockType[]>,
  }),
  'editor/check': route({
    input: DRAFT,
    handle: (draft: Draft, context) => ask({ ...draft, wanted: 'report' }, context) as Promise<CheckReport>,
  }),
  'editor/save-copy': route({
    input: { from: TEXT, path: TEXT, text: TEXT, version: TEXT },
    optional: ['version'],
    handle: (copy: Copy, { workspace }) => saveCopy(workspace, copy),
  }),
};
