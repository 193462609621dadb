import { rounded } from '../../../../quantities.ts';
import './form.css';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { ParamSchema } from '../../../../runtime/params.ts';
import { call } from '../../api.ts';
import { moveSite, pointBeam } from '../changes.ts';
import { usePreview } from '../preview-store.ts';
import { useScenario } from '../scenario-store.ts';
import { type Scene, type SceneShip, valueAt } from '../scene.ts';
import { Field, FormSource, Section } from './field.tsx';
import { PlaceEntries } from './place-entries.tsx';
import { ShipSection } from './ship-section.tsx';
import { TimeEntries } from './time-entries.tsx';

function RadarSection({ scene }: { scene: Scene }): ReactNode {
  const beamFollows = useScenario((state) => state.beamFollows);
  return (
    <Section title="Radar" path={['site']}>
      <PlaceEntries
        place={Object(valueAt(scene.fields, ['site']))}
        changesFor={(coordinate, now) => moveSite(now.scene, coordinate, now.followed)}
      />
      <Field
        label="Beam azimuth"
        path={['antennas', 'azimuthDeg']}
        implied={scene.beamAzimuthDeg && rounded(scene.beamAzimuthDeg, 2)}
        changesFor={(azimuthDeg, now) => pointBeam(now.scene, azimuthDeg)}
      />
      <label
        className="scenario-check"
        title="Moving the radar or a ship turns the beam onto the selected ship."
      >
        <input
          type="checkbox"
          checked={beamFollows}
          onChange={({ target }) => useScenario.setState({ beamFollows: target.checked })}
        />
        Follows ship
      </label>
    </Section>
  );
}

function AntennaFields({ name, label }: { name: string; label: string }): ReactNode {
  return (
    <>
      <Field label={`${label} gain`} path={['antennas', name, 'gainDb']} />
      <Field label={`${label} width`} path={['antennas', name, 'azimuthBeamwidthDeg']} />
    </>
  );
}

function FoldedSections(): ReactNode {
  const ionosphere = usePreview(({ parts }) => parts.setting?.ionosphere);
  return (
    <>
      <Section title="Wind and current" path={['sea']} isFolded>
        <Field label="Wind speed" path={['sea', 'windSpeedMPerS']} placeholder="by state" />
        <Field label="Wind from" path={['sea', 'windFromDeg']} />
        <Field label="Current" path={['sea', 'currentMPerS']} />
        <Field label="Current towards" path={['sea', 'currentTowardDeg']} />
        <Field label="Given σ₀" path={['sea', 'sigma0Db']} placeholder="theory" />
      </Section>
      <Section title="Ionosphere" path={['ionosphere']} isFolded>
        <Field label="Model" path={['ionosphere', 'model']} />
        <Field label="Sunspots, Rz12" path={['ionosphere', 'rz12']} placeholder="by date" />
        <Field label="Measured foF2" path={['ionosphere', 'foF2Mhz']} />
        <Field label="Measured hmF2" path={['ionosphere', 'hmF2Km']} />
        <p className="muted wide">{ionosphere}</p>
      </Section>
      <Section title="Power and antennas" path={['antennas']} isFolded>
        <Field label="Power" path={['transmitter', 'powerW']} unit={['kW', 1e3]} />
        <Field label="Polarisation" path={['antennas', 'polarisation']} />
        <AntennaFields name="transmit" label="Transmit" />
        <AntennaFields name="receive" label="Receive" />
      </Section>
      <Section title="Waveform" path={['waveform']} isFolded>
        <Field label="Code" path={['waveform', 'code']} />
        <Field label="Bandwidth" path={['waveform', 'bandwidthHz']} unit={['kHz', 1e3]} />
        <Field label="PRF" path={['waveform', 'prfHz']} />
        <Field label="Pulses" path={['waveform', 'pulses']} />
        <Field label="Chirp length" path={['waveform', 'pulseS']} unit={['ms', 1e-3]} />
      </Section>
      <Section title="Noise and detection" path={['processing']} isFolded>
        <Field label="Man-made noise" path={['noise', 'manMade']} />
        <Field label="System loss" path={['losses', 'systemDb']} />
        <Field label="Window" path={['processing', 'window']} />
        <Field label="False alarms, Pfa" path={['processing', 'pfa']} />
      </Section>
    </>
  );
}

export function ScenarioForm({ scene, selected }: { scene: Scene; selected?: SceneShip }): ReactNode {
  const [schema, setSchema] = useState<ParamSchema>();
  // If the server is gone, the preview says so.
  useEffect(() => void call('scenario/schema', {}).then(setSchema, () => {}), []);
  const source = useMemo(() => schema && { schema, fields: scene.fields }, [schema, scene.fields]);
  if (!source) return null;
  const hasWind = valueAt(scene.fields, ['sea', 'windSpeedMPerS']) !== undefined;
  return (
    <FormSource value={source}>
      <div className="scenario-fields scenario-conditions">
        <Field label="Frequency" path={['transmitter', 'frequencyHz']} unit={['MHz', 1e6]} step={0.1} />
        <TimeEntries scene={scene} />
        <Field label="Sea state" path={['sea', 'state']} step={1} placeholder={hasWind ? 'by wind' : '3'} />
      </div>
      <RadarSection scene={scene} />
      <ShipSection scene={scene} selected={selected} />
      <FoldedSections />
    </FormSource>
  );
}
