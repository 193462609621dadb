import { loadLandTopology } from '../../../report/coastlines.ts';
import { scenarioSchema } from '../../../scenario/schema.ts';
import type { Copy } from '../editing/save-copy.ts';
import { type RequestContext, route, TEXT } from '../route.ts';
import { TaskCaller } from '../task-calls.ts';
import type { Preview, PreviewRequest } from './messages.ts';
import type { PreviewQuestion, PreviewStep } from './preview-task.ts';
import { saveScenarioCopy } from './save-copy.ts';

const LONGEST_STEP_S = 120;
const INDEX = { type: 'integer', minimum: 0 };
const SHIP_ID = {
  type: 'object',
  properties: { entry: INDEX, member: INDEX },
  required: ['entry', 'member'],
};

const previews = new TaskCaller<PreviewQuestion, PreviewStep>('preview', LONGEST_STEP_S);
let lastId = 0;

/** The work goes a step at a time, so it stops as soon as the page gives the request up. */
async function* preview(
  { path, text, ship }: PreviewRequest,
  context: RequestContext,
): AsyncGenerator<Preview> {
  const question = { id: ++lastId, path: context.workspace.resolve(path), text, ship };
  for (;;) {
    const { done, value } = await previews.call(question, context);
    if (done) return;
    if (value) yield value;
  }
}

export const SCENARIO_ROUTES = {
  'scenario/schema': route({ input: {}, handle: (_: object) => scenarioSchema }),
  'scenario/land': route({
    input: { detail: { enum: ['50m', '110m'] } },
    // As text, since reviving each of its numbers would hold the page up.
    handle: ({ detail }: { detail: '50m' | '110m' }) => JSON.stringify(loadLandTopology(detail)),
  }),
  'scenario/save-copy': route({
    input: { from: TEXT, path: TEXT, text: TEXT, version: TEXT },
    optional: ['version'],
    handle: (copy: Copy, { workspace }) => saveScenarioCopy(workspace, copy),
  }),
  'scenario/preview': route({
    input: { path: TEXT, text: TEXT, ship: SHIP_ID },
    optional: ['ship'],
    handle: preview,
  }),
};
