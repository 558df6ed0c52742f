import type { HelpText } from '../entry.ts';

/** Every note that the importer can make. It words each occurrence itself, with the file, line and column. */
export const IMPORT_ENTRIES = {
  'ambient-replaced': {
    title: "The room's readings are not used",
    explanation: 'The stated room temperature is used in place of a column.',
    nextStep: 'To use the readings, state none, or give that column the role of the room.',
  },
  'sparse-columns': {
    title: 'Many cells are blank',
    explanation: 'Many cells of a column are blank. Each value is carried on to the next.',
    nextStep: 'If a blank means zero, fill the blanks in.',
  },
  compressor: {
    title: 'A compressor ran',
    explanation:
      'A compressor seems to have run. The refined fit follows it as a heat pump where its watts are logged and the tank gains well over that much heat. Otherwise its runs are left out.',
    nextStep: 'If those watts are a small element, set the heat source to elements.',
  },
  'no-tank-sensor': {
    title: 'No tank temperature was found',
    explanation: 'No column is recognised as a temperature of the tank.',
    nextStep: 'Name the sensors. If they are in another file, check that it covers the same hours.',
  },
  'rows-without-time': {
    title: 'Rows without a time',
    explanation: 'Rows without a readable time are left out.',
    nextStep: 'If they hold readings, correct their times.',
  },
  'repeated-file': {
    title: 'A file is repeated',
    explanation: 'A file holds the same readings as another, and is left out.',
    nextStep: 'Check that the right files were chosen.',
  },
  'broken-rows': {
    title: 'Broken rows',
    explanation: 'Rows whose cells do not match the columns are left out.',
    nextStep: 'Look for a line that was cut off, or a separator inside a number.',
  },
  'short-rows': {
    title: 'Short rows',
    explanation: 'Some rows have fewer cells than the others. The last cells are taken as blank.',
    nextStep: 'Check that no cell is missing from the middle of such a row.',
  },
  'unreadable-cells': {
    title: 'Cells that are not numbers',
    explanation: 'A cell in a column of readings is not a number, and is left out.',
    nextStep: 'Correct the cells if they hold readings.',
  },
  'blank-as-zero': {
    title: 'Blanks are read as zero',
    explanation: 'A column is never zero but often blank, so its blanks are read as zero.',
    nextStep: 'If they are missing readings, write NA in them.',
  },
  'coarse-times': {
    title: 'The times are coarse',
    explanation: 'Several rows share each time, so they are spread evenly over each minute or second.',
    nextStep: 'For exact times, export the log again with its seconds.',
  },
  'wild-times': {
    title: 'Times far from the others',
    explanation: 'Rows with a time far from those around it are left out.',
    nextStep: "Correct the time, or check the logger's clock.",
  },
  'time-restart': {
    title: 'The time starts again',
    explanation: 'The time goes back and runs on from there, so the file is read as separate stretches.',
    nextStep: 'If the clock changed for daylight saving, name the time zone.',
  },
  'rows-sorted': {
    title: 'The rows were sorted',
    explanation: 'Rows are out of order, and were sorted by time.',
    nextStep: "Check the logger's clock.",
  },
  'repeated-times': {
    title: 'Repeated times',
    explanation: 'A time is repeated in several rows. The last reading of each is kept.',
    nextStep: 'If most are, export the log with its full times, or name the time column.',
  },
  'idle-floor': {
    title: 'Power at idle',
    explanation: 'The meter shows a few watts at idle. That is not counted as heat.',
    nextStep: 'Nothing needs doing.',
  },
  'meter-fault': {
    title: 'The meter gave an error code',
    explanation: "A column holds a meter's error code in some rows. The power there is unknown.",
    nextStep: "Check the meter's wiring or link.",
  },
  'interval-energy': {
    title: 'Energy for each row',
    explanation: 'An energy column rises and falls, so each value is read as the energy used from its row to the next.',
    nextStep: 'Check on the plot that the power starts where the warming does.',
  },
  'wrong-unit': {
    title: 'The unit is wrong',
    explanation:
      'Read in its unit, a column reaches a power which no element does, too little power while the tank warms, or a temperature that water cannot have.',
    nextStep: 'Set its true unit, or correct that reading.',
  },
  'negative-power': {
    title: 'The power is negative',
    explanation: 'A power column is negative, and is read as positive.',
    nextStep: 'Turn the current clamp round.',
  },
  'assumed-elements': {
    title: 'The elements were told apart by the data',
    explanation: 'One column is read as the lower element and another as the upper, from the zones that warm.',
    nextStep: 'If that is wrong, set their roles.',
  },
  'inferred-heating': {
    title: 'The heating is inferred',
    explanation: 'No power was logged, so the times of heating are taken from the rising temperatures.',
    nextStep: 'Check the shaded heating on the plot. Log the power for a better fit.',
  },
  'element-power-needed': {
    title: "The element's rating is needed",
    explanation:
      'The tank warms, but no power was logged; or the log has only a switch, and on and off do not give the watts.',
    nextStep: "Give the element's rating, or name the power's column.",
  },
  'several-candidates': {
    title: 'Several columns could be meant',
    explanation: "Several columns could each be the same temperature, or the heater's power.",
    nextStep: 'Name the right one, and ignore any that are not on this tank.',
  },
  'several-heaters': {
    title: 'The file holds several heaters or tests',
    explanation:
      'A column tells the rows of several heaters or tests apart. Fitted together they would give a model of none.',
    nextStep: 'Choose the rows to read. Choose several values only if they are tests of one tank.',
  },
  'several-tanks': {
    title: 'The columns are of several tanks',
    explanation: 'Two sets of probes read differently at the same heights.',
    nextStep: 'Give one probe of the right tank its role. The rest follow.',
  },
  'not-a-probe': {
    title: 'A temperature is not taken for a probe',
    explanation:
      "A column stands still or leaps as a setpoint does, or does not follow the tank's probes, and is left out.",
    nextStep: 'If it is a probe on this tank, set its role.',
  },
  'constant-probe': {
    title: 'A probe never changes',
    explanation:
      'A column never changes while other temperatures move. It may be a coarse probe in still water, or a setpoint.',
    nextStep: 'If it is a setpoint, leave it out.',
  },
  'not-a-meter': {
    title: 'A power column goes negative',
    explanation: "An element gives no power back, so the column is not read as the heater's power.",
    nextStep: 'If it is the power, set its role.',
  },
  'active-low': {
    title: 'A relay is read as on at 0',
    explanation: 'The tank gains heat while the column is 0, and not while it is 1, as with many relay boards.',
    nextStep: 'If that is wrong, set its unit to on/off.',
  },
  'unread-header': {
    title: 'A line is not read as the header',
    explanation: 'The text above the rows has another number of names than the rows have cells.',
    nextStep: 'Give each column one name, separated as the rows are.',
  },
  'same-header': {
    title: 'A file is read as another with its header',
    explanation: 'Files with one header get the roles and units of the one that shows them best.',
    nextStep: 'If the logger was set up anew in between, set the roles of this file too.',
  },
  'overlapping-files': {
    title: 'Two files hold the same hours',
    explanation: 'Readings that two files share count once, in the longer file.',
    nextStep: 'Nothing needs doing.',
  },
  'conflicting-files': {
    title: 'Two files disagree about the same hours',
    explanation: 'Two files have the same dates and times but other readings, so they may be of two tanks.',
    nextStep: "Give the files of one tank only, or check the loggers' clocks.",
  },
  'already-imported': {
    title: 'The job already holds this file',
    explanation: 'A file is the same, byte for byte, as one that was added before.',
    nextStep: 'To change how a log is read, choose Review beside it on the Logs screen.',
  },
  'assumed-sensor-order': {
    title: "The sensors' order is assumed",
    explanation: 'Where the names give no heights, the warmest is taken for the highest.',
    nextStep: 'Check this against the tank: middle is just above the lower element, upper just above the upper one.',
  },
  'assumed-room-probe': {
    title: 'A probe is taken for the room',
    explanation: 'A column stays cool and steady, and is read as the room.',
    nextStep: 'If it is on the tank, set its role.',
  },
  'time-unit': {
    title: 'The unit of time is in doubt',
    explanation:
      'The time column has no unit, could be hours and minutes or minutes and seconds, or is such that the heating would fit an unlikely volume of water.',
    nextStep: 'Check the units of the time and the power.',
  },
  'hourly-means': {
    title: 'Hourly means are left out',
    explanation: 'The first hours hold hourly means, not readings, and are left out of the fit.',
    nextStep: "Home Assistant keeps single readings for 10 days, so export a test's history within that time.",
  },
  'time-gaps': {
    title: 'Gaps without rows',
    explanation: 'The file has spans without rows.',
    nextStep: 'If the logger did not stop, check its clock and time zone.',
  },
  'grouped-thousands': {
    title: 'A mark is read as grouping thousands',
    explanation: 'A number such as 4,500 can be read two ways, and is read as thousands.',
    nextStep: 'If it is not, choose the decimal mark.',
  },
  'several-times': {
    title: 'Several time columns',
    explanation: 'There are two time columns, with different times.',
    nextStep: 'Save each channel with its times as a file of its own, or choose one time for all.',
  },
  'assumed-unit': {
    title: 'A unit is assumed',
    explanation: 'A column has no unit given, so it is read in the one that its readings show.',
    nextStep: 'If that is wrong, set the unit.',
  },
  'volts-times-amps': {
    title: 'The power is volts times amps',
    explanation: 'The power is the voltage times the current.',
    nextStep: 'Check that the clamp measures the heater alone.',
  },
  'summed-phases': {
    title: 'Phases are added up',
    explanation: 'Several columns rise and fall together, and are added up as the phases of one load.',
    nextStep: 'If one alone is the heater, name it.',
  },
  'clock-change': {
    title: 'The clock changed',
    explanation: 'The clock goes forward or back by one hour. This is taken for a daylight-saving change, and undone.',
    nextStep: "To be sure, name the logger's time zone.",
  },
  'date-order': {
    title: 'The date order is assumed',
    explanation: 'A date can be read day first or month first.',
    nextStep: 'If the reading is wrong, choose the date order.',
  },
  'other-loads': {
    title: 'The meter serves other loads',
    explanation:
      'The meter shows power for hours while the tank cools, so it seems to serve other loads too. They count as heat while an element runs.',
    nextStep: "Meter the heater's own circuit, or subtract the other loads from the column.",
  },
  'compressor-alongside': {
    title: 'The compressor may have run too',
    explanation:
      'One meter cannot show whether the compressor runs on while an element does. That is judged from whether the water below the upper element goes on warming.',
    nextStep: 'If the guess is wrong, say whether the two run together.',
  },
  'element-as-compressor': {
    title: 'An element may be read as the compressor',
    explanation: 'The heat source is set to a heat pump alone, but the meter also shows the kilowatts of an element.',
    nextStep: 'If an element ran, set the heat source to hybrid.',
  },
} satisfies Record<string, HelpText>;
