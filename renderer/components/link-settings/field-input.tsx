import { Checkbox, NativeSelect, NumberInput, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Value } from './link-draft.ts';
import type { Field } from './link-forms.ts';

interface FieldInputProps {
  field: Field;
  value: Value | undefined;
  problem?: string;
  /** In a table, where the column's head is the visible label. */
  cellLabel?: string;
  onChange(value: Value): void;
}

export function FieldInput({ field, value, problem, cellLabel, onChange }: FieldInputProps): ReactNode {
  const { label, description, placeholder, choices, type } = field;
  const text = typeof value === 'boolean' ? '' : (value ?? '');
  if (type === 'flag') {
    return (
      <Checkbox
        aria-label={cellLabel}
        mt={5}
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  }
  const inputWrapperOrder: ('label' | 'input' | 'description' | 'error')[] = ['label', 'input', 'error', 'description'];
  const naming = cellLabel ? { 'aria-label': cellLabel, size: 'xs' } : { label, description, inputWrapperOrder };
  const common = { ...naming, value: text, error: problem };
  if (choices) return <NativeSelect {...common} data={choices} onChange={({ target }) => onChange(target.value)} />;
  if (type === 'number')
    return (
      <NumberInput
        {...common}
        placeholder={placeholder}
        onChange={(next) => onChange(typeof next === 'bigint' ? Number(next) : next)}
      />
    );
  return (
    <TextInput
      {...common}
      placeholder={placeholder}
      spellCheck={false}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
