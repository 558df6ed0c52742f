import { type ReactNode, useId } from 'react';
import type { ElementName } from '../../shared/heater/heater.ts';
import type { NodeRole } from '../../shared/log/log.ts';
import { useUnits } from '../app/workspace.ts';
import { waterColor } from '../plots/colors.ts';

export interface PictureSensor {
  label: string;
  /** 0 at the bottom, 1 at the top. */
  heightFraction: number;
  /** Null: no reading, or nothing assigned. */
  temperatureC: number | null;
  /** A further sensor, drawn smaller on the left. */
  minor?: boolean;
}

export interface PictureElement {
  on: boolean | null;
  powerW?: number | null;
  /** One switch feeds both elements, so "on" does not say that this one runs. */
  isShared?: boolean;
}

interface TankPictureProps {
  sensors: PictureSensor[];
  elements?: Partial<Record<ElementName, PictureElement>>;
  height?: number;
}

/** Where the three node probes usually sit. */
export const NODE_HEIGHTS: Record<NodeRole, number> = { lower: 0.08, middle: 0.27, upper: 0.76 };
const ELEMENT_HEIGHTS: Record<ElementName, number> = { lower: 0.2, upper: 0.69 };

const TANK = { x: 68, y: 24, width: 112, height: 290 };
const yAt = (heightFraction: number): number => TANK.y + TANK.height * (1 - heightFraction);

/** The tank in section, coloured by its probes' readings, with its elements. */
export function TankPicture({ sensors, elements = {}, height = 330 }: TankPictureProps): ReactNode {
  const { temperature } = useUnits();
  const gradientId = useId();
  const topDown = sensors.toSorted((first, second) => second.heightFraction - first.heightFraction);
  const stops = topDown.flatMap(({ label, heightFraction, temperatureC }) =>
    temperatureC === null
      ? []
      : [<stop key={label} offset={1 - heightFraction} stopColor={waterColor(temperatureC)} />],
  );
  const spoken = topDown
    .filter(({ minor }) => !minor)
    .map(({ label, temperatureC }) => `${label} ${temperature.format(temperatureC)}`);
  return (
    <svg
      viewBox="0 0 280 330"
      height={height}
      role="img"
      aria-label={`The tank: ${spoken.join(', ')}`}
      style={{ maxWidth: '100%' }}
    >
      <linearGradient id={gradientId} x1="0" y1="0" x2="0" y2="1">
        {stops}
      </linearGradient>
      <path d="M100 24V6M148 24V6" stroke="var(--mantine-color-dimmed)" strokeWidth={7} />
      <rect
        {...TANK}
        rx={24}
        fill={stops.length > 0 ? `url(#${gradientId})` : 'var(--page-background)'}
        stroke="var(--mantine-color-dimmed)"
        strokeWidth={3}
      />
      {topDown.map((sensor) => (
        <SensorMark key={sensor.label} {...sensor} />
      ))}
      {elements.upper && <ElementMark name="upper" {...elements.upper} />}
      {elements.lower && <ElementMark name="lower" {...elements.lower} />}
    </svg>
  );
}

function SensorMark({ label, heightFraction, temperatureC, minor }: PictureSensor): ReactNode {
  const reading = useUnits().temperature.format(temperatureC);
  const y = yAt(heightFraction);
  const x = minor ? TANK.x : TANK.x + TANK.width;
  return (
    <g fill="var(--mantine-color-text)">
      <circle
        cx={x}
        cy={y}
        r={minor ? 3.5 : 5.5}
        fill="var(--panel-background)"
        stroke="var(--mantine-color-text)"
        strokeWidth={2}
      />
      {minor ? (
        <text x={x - 8} y={y + 4} fontSize={12} textAnchor="end" fill="var(--mantine-color-dimmed)">
          {reading}
        </text>
      ) : (
        <>
          <text x={x + 12} y={y - 8} fontSize={12} fill="var(--mantine-color-dimmed)">
            {label}
          </text>
          <text x={x + 12} y={y + 11} fontSize={18} fontWeight={650}>
            {reading}
          </text>
        </>
      )}
    </g>
  );
}

function ElementMark({ name, on, powerW, isShared }: PictureElement & { name: ElementName }): ReactNode {
  const { power } = useUnits();
  const y = yAt(ELEMENT_HEIGHTS[name]);
  const onText = typeof powerW === 'number' ? `ON ${power.format(powerW, 1)}` : isShared ? 'relay on' : 'ON';
  const offText = on === null ? 'unknown' : 'off';
  return (
    <g>
      <rect
        x={TANK.x + 12}
        y={y - 11}
        width={88}
        height={22}
        rx={11}
        fill={on ? '#b42020' : '#495057'}
        stroke="#fff"
        strokeWidth={1.5}
      />
      <text x={TANK.x + 56} y={y + 4.5} fontSize={12.5} fontWeight={650} textAnchor="middle" fill="#fff">
        {on ? onText : offText}
      </text>
    </g>
  );
}
