import { NumberInput, type NumberInputProps, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { roundToDecimals, roundToDigits } from '../../shared/numerics/basics.ts';
import type { DisplayUnit } from '../../shared/tank/display.ts';

interface QuantityInputProps extends Omit<NumberInputProps, 'value' | 'onChange'> {
  unit: DisplayUnit;
  /** In the stored unit; undefined while the field is empty. */
  value: number | undefined;
  onChange(value: number | undefined): void;
}

/** A figure that was typed in this unit is shown whole. One that was converted, such as 46.111 °C, is shown rounded. */
function rounded(shown: number): number {
  if (roundToDigits(shown, 6) === roundToDigits(shown, 12)) return roundToDigits(shown, 6);
  return Math.abs(shown) < 10 ? roundToDigits(shown, 3) : roundToDecimals(shown, 1);
}

/** A number that is typed in the user's unit and held in the stored one. */
export function QuantityInput({ unit, value, onChange, ...rest }: QuantityInputProps): ReactNode {
  // What was typed is shown for as long as it is what the value came from, so that "1." and rounding do not jump.
  const [typed, setTyped] = useState<{ text: string | number; value: number | undefined; symbol: string }>();
  const converted = value === undefined ? '' : rounded(unit.show(value));
  const change = (text: string | number): void => {
    if (text === converted) return;
    const shown = text === '' ? Number.NaN : Number(text);
    const stored = Number.isNaN(shown) ? undefined : unit.store(shown);
    setTyped({ text, value: stored, symbol: unit.symbol });
    onChange(stored);
  };
  return (
    <NumberInput
      {...rest}
      value={typed && typed.value === value && typed.symbol === unit.symbol ? typed.text : converted}
      onChange={change}
      rightSection={
        <Text size="sm" c="dimmed">
          {unit.symbol}
        </Text>
      }
      rightSectionWidth={20 + 8 * unit.symbol.length}
      rightSectionPointerEvents="none"
    />
  );
}
