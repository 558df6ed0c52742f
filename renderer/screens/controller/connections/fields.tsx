import { Autocomplete, NativeSelect, PasswordInput, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';

export interface Field {
  /** Its dotted path in the settings. */
  key: string;
  label: string;
  description?: string;
  placeholder?: string;
  /** By value, with the label of each. The first is chosen to begin with. */
  choices?: Record<string, string>;
  suggestions?: string[];
  secret?: true;
  wide?: true;
  /** Where the value is no text. */
  parse?(text: string): unknown;
}

/** What is typed, by each field's key. */
export type Typed = Record<string, string | undefined>;

export const choicesOf = (...values: string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value]));

function textOf({ key, choices }: Field, typed: Typed): string {
  const text = typed[key] ?? '';
  return choices && !Object.hasOwn(choices, text) ? Object.keys(choices)[0] : text;
}

/** The settings that the fields describe. A blank field is left out. */
export function settingsFrom(fields: Field[], typed: Typed): Record<string, unknown> {
  const settings: Record<string, unknown> = {};
  for (const field of fields) {
    const text = field.secret ? textOf(field, typed) : textOf(field, typed).trim();
    if (text === '') continue;
    const [outer, inner] = field.key.split('.');
    const value = field.parse?.(text) ?? text;
    settings[outer] = inner ? { ...(settings[outer] as object | undefined), [inner]: value } : value;
  }
  return settings;
}

interface FieldsProps {
  fields: Field[];
  typed: Typed;
  /** By dotted path. */
  problems: Record<string, string>;
  onChange(typed: Typed): void;
}

function Input({ field, typed, problems, onChange }: Omit<FieldsProps, 'fields'> & { field: Field }): ReactNode {
  const { key, label, description, placeholder, choices, suggestions, secret, wide } = field;
  const error = Object.entries(problems).find(([path]) => path === key || path.startsWith(`${key}.`))?.[1];
  const change = (text: string): void => onChange({ ...typed, [key]: text });
  const common = {
    ...{ label, description, placeholder, error, value: textOf(field, typed) },
    inputWrapperOrder: ['label', 'input', 'error', 'description'] satisfies (
      | 'label'
      | 'input'
      | 'error'
      | 'description'
    )[],
    style: wide && { gridColumn: 'span 2' },
  };
  if (suggestions) return <Autocomplete {...common} data={suggestions} onChange={change} />;
  const onInput = ({ target }: { target: { value: string } }): void => change(target.value);
  if (secret) return <PasswordInput {...common} autoComplete="off" onChange={onInput} />;
  if (!choices) return <TextInput {...common} spellCheck={false} onChange={onInput} />;
  return (
    <NativeSelect
      {...common}
      data={Object.entries(choices).map(([value, name]) => ({ value, label: name }))}
      onChange={onInput}
    />
  );
}

export function Fields({ fields, ...rest }: FieldsProps): ReactNode {
  return (
    <SimpleGrid cols={4} verticalSpacing="xs">
      {fields.map((field) => (
        <Input key={field.key} field={field} {...rest} />
      ))}
    </SimpleGrid>
  );
}

export const BROKER_FIELDS: Field[] = [
  { key: 'url', label: 'Broker', placeholder: 'mqtt://192.168.1.10:1883', wide: true },
  { key: 'username', label: 'User name (optional)' },
  { key: 'password', label: 'Password (optional)', secret: true },
  {
    key: 'caFile',
    label: 'Authority file (optional)',
    description: "On the controller, for a broker's own certificate",
    wide: true,
  },
];
