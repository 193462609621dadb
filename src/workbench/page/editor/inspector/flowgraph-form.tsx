import { X } from 'lucide-react';
import { type ReactNode, useContext } from 'react';
import { addPlugin, renameVariable, variableNameFault } from '../../../document/block-edits.ts';
import { elementsOf, nodeAt, removeAt, setAt, textsUnder } from '../../../document/json-text.ts';
import { IconButton } from '../../shell/icon-button.tsx';
import { edit, endGesture, shownOutline, useEditor } from '../editor-store.ts';
import { NameInput } from './controls.tsx';
import { Entries, Field, Findings } from './fields.tsx';
import { FindingsContext, isSamePath } from './form-context.ts';

/** A description that is written as a list of lines stays one. */
function ProseInput({
  name,
  placeholder,
}: {
  name: 'title' | 'description';
  placeholder: string;
}): ReactNode {
  const node = nodeAt(useEditor(shownOutline).root, [name]);
  const write = (typed: string): void =>
    edit(
      ({ text, root }) => {
        if (typed === '') return removeAt(text, [name]);
        const lines = elementsOf(nodeAt(root, [name]));
        if (lines.length === 0) return setAt(text, [name], JSON.stringify(typed));
        const kept = lines.findIndex(
          (_, i) =>
            i === lines.length - 1 ||
            !typed.startsWith(
              `${lines
                .slice(0, i + 1)
                .map(({ value }) => value)
                .join(' ')} `,
            ),
        );
        const start = lines.slice(0, kept).reduce((length, { value }) => length + value.length + 1, 0);
        const shorter = lines.slice(kept + 1).reduce((edited) => removeAt(edited, [name, kept + 1]), text);
        return setAt(shorter, [name, kept], JSON.stringify(typed.slice(start)));
      },
      { gesture: name },
    );
  return (
    <textarea
      className={`prose ${name}`}
      aria-label={name === 'title' ? 'Title' : 'Description'}
      placeholder={placeholder}
      rows={1}
      spellCheck={false}
      value={textsUnder(node)
        .map(({ value }) => value)
        .join(' ')}
      onChange={({ target }) => write(target.value.replaceAll('\n', ' '))}
      onBlur={endGesture}
    />
  );
}

function Plugins(): ReactNode {
  const findings = useContext(FindingsContext);
  const plugins = elementsOf(nodeAt(useEditor(shownOutline).root, ['plugins']));
  return (
    <>
      {plugins.map(({ value, offset }, i) => (
        <div key={offset}>
          <div className="listed">
            <span>{String(value)}</span>
            <IconButton
              label={`Remove ${value}`}
              icon={X}
              onClick={() =>
                edit(({ text }) => removeAt(text, plugins.length > 1 ? ['plugins', i] : ['plugins']))
              }
            />
          </div>
          <Findings findings={findings.filter(({ here }) => isSamePath(['plugins', i], here))} />
        </div>
      ))}
      <div className="entries">
        <NameInput
          label="Path or package of a new plug-in"
          name=""
          placeholder="+ Add a file or an npm package"
          faultOf={() => undefined}
          commit={(name) => edit(({ text }) => addPlugin(text, name))}
        />
      </div>
    </>
  );
}

const SEED = { type: 'integer', description: 'The seed of a run that is given none.' } as const;

export function FlowgraphForm(): ReactNode {
  const isNested = useEditor(({ trail }) => trail.length > 1);
  return (
    <>
      <ProseInput name="title" placeholder="Untitled flowgraph" />
      <ProseInput name="description" placeholder="What it does" />
      <h3>Variables</h3>
      <p className="help">
        {isNested ? (
          'These are its parameters, with their defaults.'
        ) : (
          <>
            Any parameter can use them, as in <code>=2 * rateHz</code>.
          </>
        )}
      </p>
      <Entries path={['variables']} noun="variable" faultOf={variableNameFault} rename={renameVariable} />
      <h3>Plug-ins</h3>
      <Plugins />
      <h3>Random numbers</h3>
      <Field path={['seed']} schema={SEED} />
      <details open={isNested}>
        <summary>
          <h3>Ports, for use as a block</h3>
        </summary>
        <p className="help">
          Each leads to an inner port, written as <code>block</code> or <code>block.port</code>.
        </p>
        <Entries path={['inputs']} noun="input" emptySources={['""']} />
        <Entries path={['outputs']} noun="output" emptySources={['""']} />
      </details>
    </>
  );
}
