import { LocateFixed, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, type RefObject, useMemo, useRef, useState } from 'react';
import { formatPoint } from '../../../../formats/coordinates.ts';
import type { GeoPoint } from '../../../../physics/geometry.ts';
import { rounded } from '../../../../quantities.ts';
import { FONT, INK } from '../../../../report/theme.ts';
import type { Coverage } from '../../../server/scenario/messages.ts';
import { saveCsv, savePng, saveSvg } from '../../plots/save.ts';
import { SaveButtons } from '../../plots/save-buttons.tsx';
import { useSize } from '../../plots/use-size.ts';
import { IconButton } from '../../shell/icon-button.tsx';
import { polarOf } from '../changes.ts';
import { usePreview } from '../preview-store.ts';
import type { RunResults } from '../run-results.ts';
import { createShip } from '../scenario-store.ts';
import type { Scene, SceneShip } from '../scene.ts';
import { Actors, Detections, Truths } from './actors.tsx';
import { placeAt, projectionOf, type Size, zoomed } from './camera.ts';
import { bandsOf, COVERAGE_COLUMNS, coverageRows, snrAt } from './coverage-bands.ts';
import { CoverageBands, Earth, Graticule } from './layers.tsx';
import { Legend } from './legend.tsx';
import { fitCamera, pixelUnder, useCamera, useCameraControls, ZOOM_STEP } from './use-camera.ts';

interface Props {
  readonly scene: Scene;
  readonly selected?: SceneShip;
  readonly results?: RunResults;
}

function readOut(place: GeoPoint, site?: GeoPoint, coverage?: Coverage): string {
  const polar = site && polarOf(site, place);
  const snrDb = coverage && snrAt(coverage, place);
  return [
    formatPoint({ latDeg: rounded(place.latDeg, 2), lonDeg: rounded(place.lonDeg, 2) }),
    polar && `${Math.round(polar.groundRangeKm)} km at ${Math.round(polar.bearingDeg) % 360}°`,
    snrDb !== undefined && (Number.isNaN(snrDb) ? 'no ray lands' : `SNR ${Math.round(snrDb)} dB`),
  ]
    .filter(Boolean)
    .join(' · ');
}

function Tools({
  scene,
  size,
  map,
}: {
  scene: Scene;
  size: Size;
  map: RefObject<SVGSVGElement | null>;
}): ReactNode {
  const coverage = usePreview(({ parts }) => parts.coverage);
  const zoom = (factor: number): void => useCamera.setState((camera) => zoomed(camera, size, factor));
  const picture = (): string => (map.current ? new XMLSerializer().serializeToString(map.current) : '');
  return (
    <>
      <div className="map-tools map-zoom">
        <IconButton label="Zoom in" keys="+" icon={ZoomIn} onClick={() => zoom(ZOOM_STEP)} />
        <IconButton label="Zoom out" keys="−" icon={ZoomOut} onClick={() => zoom(1 / ZOOM_STEP)} />
        <IconButton
          label="Show the radar and the ships"
          icon={LocateFixed}
          onClick={() => fitCamera(scene)}
        />
      </div>
      <div className="map-tools map-save">
        <SaveButtons
          formats={{
            PNG: () => savePng(picture(), 'map'),
            SVG: () => saveSvg(picture(), 'map'),
            ...(coverage && { CSV: () => saveCsv(COVERAGE_COLUMNS, coverageRows(coverage), 'coverage') }),
          }}
        />
      </div>
    </>
  );
}

function SizedMap({ scene, selected, results, size }: Props & { size: Size }): ReactNode {
  const map = useRef<SVGSVGElement>(null);
  const camera = useCamera();
  const { handlers, isMoving } = useCameraControls(map, size);
  const projection = useMemo(() => projectionOf(camera, size), [camera, size]);
  const coverage = usePreview(({ parts }) => parts.coverage);
  const isFresh = usePreview(({ fresh }) => fresh.coverage !== undefined);
  const bands = useMemo(() => coverage && bandsOf(coverage), [coverage]);
  const [pointed, setPointed] = useState<GeoPoint>();
  return (
    <>
      <svg
        ref={map}
        {...size}
        {...handlers}
        role="application"
        aria-label="Map"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys pan it
        tabIndex={0}
        fontFamily={FONT}
        fontSize={12}
        fill={INK}
        onPointerMoveCapture={(event) => setPointed(placeAt(projection, pixelUnder(event)))}
        onPointerLeave={() => setPointed(undefined)}
        onDoubleClick={(event) => createShip(placeAt(projection, pixelUnder(event)))}
      >
        <Earth projection={projection} isMoving={isMoving}>
          <g className="scenario-result" data-stale={!isFresh}>
            {bands && <CoverageBands projection={projection} bands={bands} />}
          </g>
        </Earth>
        <Graticule projection={projection} {...size} />
        <Actors projection={projection} scene={scene} selected={selected} />
        {results && (
          <g className="scenario-result" data-stale={results.isOutdated}>
            <Detections projection={projection} results={results} />
            {results.isOutdated && <Truths projection={projection} results={results} />}
          </g>
        )}
        {bands && <Legend bands={bands} {...size} />}
      </svg>
      <Tools scene={scene} size={size} map={map} />
      <p className="map-read-out">
        {pointed
          ? readOut(pointed, scene.site, isFresh ? coverage : undefined)
          : 'Drag the radar or a ship. A double-click adds a ship.'}
      </p>
    </>
  );
}

export function ScenarioMap(props: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  return (
    <div className="scenario-map" ref={frame}>
      {size && <SizedMap {...props} size={size} />}
    </div>
  );
}
