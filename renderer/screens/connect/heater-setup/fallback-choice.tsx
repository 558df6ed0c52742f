import { Checkbox, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { DEFAULT_FALLBACK_AFTER_S, fallbackSchema, isFallbackSafe } from '../../../../shared/heater/fallback.ts';
import { fallbackSwitchOf, type HeaterProfile } from '../../../../shared/heater/profile.ts';
import { formatDuration } from '../../../../shared/tank/display.ts';
import { useUnits } from '../../../app/workspace.ts';
import { QuantityInput } from '../../../components/quantity-input.tsx';
import type { SetupDraft } from './setup-draft.ts';

interface FallbackChoiceProps {
  draft: SetupDraft;
  profile: HeaterProfile;
  onChange(draft: SetupDraft): void;
}

/** Whether a dead controller leaves the heater off, or to its own thermostats. */
export function FallbackChoice({ draft, profile, onChange }: FallbackChoiceProps): ReactNode {
  const { temperature } = useUnits();
  const { fallback } = draft;
  const element = fallbackSwitchOf(profile)?.element;
  const change = (changed: SetupDraft['fallback']): void => onChange({ ...draft, fallback: changed });

  const relay = profile.tank.wiring === 'single-relay' ? 'the relay' : `the ${element} element's relay, and no other`;
  const silence = formatDuration(fallback?.afterS ?? DEFAULT_FALLBACK_AFTER_S);
  const description = element
    ? `For a controller that runs this profile. After ${silence} without word from it, the device closes ${relay}. Otherwise there is no hot water until it is back.`
    : 'This needs the relay to be on a Shelly or a Tasmota.';

  const problem = (): string | undefined => {
    const choice = fallbackSchema.safeParse(fallback).data;
    if (!choice) return 'Give the setting on the heater’s dials.';
    if (isFallbackSafe(choice, profile.tank)) return undefined;
    return `Turn them down to ${temperature.format(profile.tank.limitC, 0)}, or record a mixing valve in the job’s details.`;
  };

  return (
    <Stack gap={6}>
      <Checkbox
        label="Return to the heater’s own thermostats if the controller dies"
        description={description}
        checked={fallback !== undefined}
        disabled={!element && !fallback}
        error={!element && fallback !== undefined}
        onChange={({ target }) => change(target.checked ? {} : undefined)}
      />
      {fallback && (
        <QuantityInput
          label="The higher thermostat is set to"
          ml={32}
          w={420}
          unit={temperature}
          value={fallback.thermostatsC}
          error={problem()}
          onChange={(thermostatsC) => change({ ...fallback, thermostatsC })}
        />
      )}
    </Stack>
  );
}
