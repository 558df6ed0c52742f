/** One column's or entity's readings, on its own times and in the file's unit. */
export interface Series {
  name: string;
  number?: number;
  unitText?: string;
  timeS: Float64Array;
  values: Float64Array;
  /** Written as on and off. */
  isSwitch: boolean;
  /** True where a value stands until the next row, and NaN ends it. */
  isSparse: boolean;
  /** The series that adds this phase of a supply to the others. */
  summedInto?: string;
}
