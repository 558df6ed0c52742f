import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import type { UnitSystem } from '../../shared/tank/units.ts';

export function UnitSwitch({ value, onChange }: { value: UnitSystem; onChange(units: UnitSystem): void }): ReactNode {
  return (
    <SegmentedControl<UnitSystem>
      size="xs"
      aria-label="Units"
      value={value}
      onChange={onChange}
      style={{ flexShrink: 0 }}
      data={[
        { value: 'metric', label: 'Metric' },
        { value: 'us', label: 'US' },
      ]}
    />
  );
}
