/** The radar and its ships on a map, between the form that edits them and the link budget that follows. */
import './scenario.css';
import { memo, type ReactNode, useEffect, useMemo, useState } from 'react';
import { FigureView } from '../plots/figure-view.tsx';
import { TabList } from '../shell/tab-list.tsx';
import { attempt } from '../store.ts';
import { Findings } from './findings.tsx';
import { ScenarioForm } from './form/scenario-form.tsx';
import { TextEditor } from './form/text-editor.tsx';
import { LinkPanel } from './link-panel.tsx';
import { ScenarioMap } from './map/scenario-map.tsx';
import { requestPreview, usePreview } from './preview-store.ts';
import { useRunResults } from './run-results.ts';
import { openFirstScenario } from './scenario-files.ts';
import { selectedIn, useScenario } from './scenario-store.ts';
import { sceneOf } from './scene.ts';

const SIDES = ['Fields', 'JSON'];

const Plot = memo(({ name }: { name: 'rays' | 'profile' | 'channelFigure' }): ReactNode => {
  const figure = usePreview(({ parts }) => parts[name]);
  const isFresh = usePreview(({ fresh }) => fresh[name] !== undefined);
  return (
    <div className={`scenario-result scenario-${name}`} data-stale={!isFresh}>
      {figure && <FigureView figure={figure} />}
    </div>
  );
});

function OpenScenario({ path }: { path: string }): ReactNode {
  const text = useScenario(({ history }) => history.text);
  const chosen = useScenario((state) => state.selected);
  const setting = usePreview(({ parts }) => parts.setting);
  const isWorking = usePreview((state) => state.isWorking);
  const scene = useMemo(() => sceneOf(text, setting), [text, setting]);
  const selected = selectedIn(scene, chosen);
  const results = useRunResults(path, text);
  const [side, setSide] = useState(0);
  const { entry = 0, member = 0 } = selected ?? {};
  useEffect(() => void requestPreview({ path, text, ship: { entry, member } }), [path, text, entry, member]);

  return (
    <div className="scenario" data-side={SIDES[side]} aria-busy={isWorking}>
      <div className="scenario-side">
        <TabList label="Edit by" className="tabs" tabs={SIDES} selected={side} onSelect={setSide} />
        <div role="tabpanel" aria-label={SIDES[side]}>
          {side === 0 ? <ScenarioForm scene={scene} selected={selected} /> : <TextEditor text={text} />}
        </div>
      </div>
      <ScenarioMap scene={scene} selected={selected} results={results} />
      <div className="scenario-plots">
        <Plot name="rays" />
        <Plot name="profile" />
      </div>
      <aside className="scenario-link-panel" aria-label="Link">
        <LinkPanel scene={scene} selected={selected} figure={<Plot name="channelFigure" />}>
          {results && <Findings results={results} />}
        </LinkPanel>
      </aside>
    </div>
  );
}

export function ScenarioView(): ReactNode {
  const path = useScenario(({ file }) => file?.path);
  useEffect(() => attempt(openFirstScenario), []);
  return path && <OpenScenario key={path} path={path} />;
}
