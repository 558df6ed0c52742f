import { describeNotice, type Notice } from '../notices/notice.ts';
import { type DisplayUnits, formatDuration } from '../tank/display.ts';
import type { ElementState, Instruction, TestCommand } from './test-runner.ts';
import type { Alarm, Phase } from './vocabulary.ts';

export interface Wording {
  title: string;
  text: string;
}

export const PHASE_TITLES: Record<Phase, string> = {
  'start-check': 'Check the start',
  baseline: 'Idle baseline',
  'heat-upper': 'Heat with the upper element',
  'heat-lower': 'Heat with the lower element',
  'heat-both': 'Heat with both elements',
  heat: 'Heat the tank',
  rest: 'Rest',
};

export const COMMAND_LABELS: Record<TestCommand, string> = {
  switched: 'I have switched it',
  resume: 'Resume the test',
  'go-on': 'Go on to the next step',
  'skip-to-rest': 'Rest without more heat',
  'rest-longer': 'Rest as long as the accuracy needs',
  finish: 'Finish with what we have',
  'hand-back': 'Hand the heater back',
  stop: 'Stop',
  dismiss: 'Dismiss',
};

export const ELEMENT_STATE_LABELS: Record<ElementState, string> = {
  off: 'Off',
  'switching-on': 'Switching on',
  on: 'On',
  'no-power': 'Switched on, no power',
  'switching-off': 'Off not yet confirmed',
  unknown: 'Unknown',
};

const HOT_CYCLE_C = 60;

const PLAIN_INSTRUCTIONS = {
  ready: { title: 'Ready to test', text: 'Choose a plan and go through the checklist.' },
  checking: { title: 'Checking the wiring', text: 'Each element is switched on for a few seconds.' },
  reading: { title: 'Reading the sensors', text: 'The test begins once every sensor has answered.' },
  baseline: { title: 'Keep every hot tap closed', text: 'The elements are off while the sensors are compared.' },
  rest: { title: 'Let the tank rest', text: 'The elements are off while the tank cools. Keep every hot tap closed.' },
  'rest-disturbed': {
    title: 'The rest was disturbed',
    text: 'Close any hot tap and see that the elements are off. Only this stretch is lost; the rest goes on by itself.',
  },
  restore: {
    title: 'Put the heater back as you found it',
    text: 'Restore its switches and settings by hand so that there is hot water, then confirm the hand-back.',
  },
};

function unsavedText({ unsavedS }: { unsavedS?: number }): string | null {
  if (unsavedS === undefined) return null;
  return `The last ${formatDuration(unsavedS)} of samples are NOT saved, since the disk refuses them. They are written if it has room before TankFit is closed.`;
}

export function describeInstruction(instruction: Instruction, units: DisplayUnits): Wording {
  const { temperature, difference, litres } = units;
  switch (instruction.code) {
    case 'flush': {
      const cause =
        instruction.cause === 'hot'
          ? 'The tank is too warm to be heated far enough.'
          : `The sensors differ by ${difference.format(instruction.spreadK, 1)}, and the test needs an even start.`;
      return {
        title: `Run about ${litres.format(instruction.flushL)} from a hot tap`,
        text: `${cause} Take care: the water may be hot. The test goes on by itself once the tank is evenly cool.`,
      };
    }
    case 'heat':
      return {
        title: PHASE_TITLES[instruction.phase].replace('Heat', 'Heating'),
        text: `The aim is ${temperature.format(instruction.targetC, 0)}. Keep every hot tap closed.`,
      };
    case 'switch': {
      const what = instruction.element === 'heater' ? 'the heater' : `the ${instruction.element} element`;
      return {
        title: `Switch ${what} ${instruction.on ? 'on' : 'off'} now`,
        text: 'TankFit cannot switch it for you.',
      };
    }
    case 'paused': {
      const { handBackInS } = instruction;
      const heater =
        handBackInS === null
          ? 'Resuming it takes the heater over again.'
          : `The elements stay off until you resume it or, in ${formatDuration(handBackInS)}, the heater is handed back.`;
      return {
        title: 'The test is paused',
        text: `${unsavedText(instruction) ?? 'Every sample so far is saved.'} ${heater}`,
      };
    }
    case 'finished':
    case 'stopped': {
      const advice = ` The tank stood lukewarm for hours, which lets Legionella grow: heat it once to ${temperature.format(HOT_CYCLE_C, 0)}, and warn the household of scalding.`;
      return {
        title: instruction.code === 'finished' ? 'The test is finished' : 'The test was stopped',
        text: `${unsavedText(instruction) ?? 'Every sample is saved in the job.'}${instruction.hotCycleAdvised ? advice : ''}`,
      };
    }
    default:
      return PLAIN_INSTRUCTIONS[instruction.code];
  }
}

export function describeAlarm(alarm: Alarm, units: DisplayUnits): Wording {
  const { title, message, nextStep } = describeNotice(alarmNotice(alarm), units);
  return { title, text: `${message} ${nextStep}` };
}

/** An alarm keeps its released shape in files and routes. */
export function alarmNotice({ code, sensor, element, ...values }: Alarm): Notice {
  return { code, severity: 'alarm', channel: sensor ?? (element && `${element}Element`), values } as Notice;
}
