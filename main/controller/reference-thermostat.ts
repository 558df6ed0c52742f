import type { Band } from '../../shared/control/settings.ts';
import { paperTankOfVolume } from '../../shared/tank/paper-tank.ts';
import { USUAL_INLET_C, USUAL_ROOM_C } from '../../shared/tank/surroundings.ts';
import { expectedElementW, type TankSpec, waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../shared/tank/water.ts';

/**
 * When a plain thermostat would have heated this tank, given the same draws: it waits until a band's worth of heat
 * has gone, and then runs until that is made good. Only its timing is used, so an error in its sizes costs little.
 */
export class ReferenceThermostat {
  private missingJ = 0;
  private isHeating = false;
  private readonly lossWPerK: number;

  constructor(private readonly tank: TankSpec) {
    this.lossWPerK = paperTankOfVolume(waterVolumeM3(tank)).UA;
  }

  /** The energy that it would have used in this time. */
  stepJ(durationS: number, drawnL: number, { lowC, highC }: Band): number {
    const { tank } = this;
    const waterC = (lowC + highC) / 2;
    const drawnJ = (drawnL / 1000) * WATER_HEAT_CAPACITY_J_M3_K * Math.max(0, waterC - (tank.inletC ?? USUAL_INLET_C));
    const lostJ = this.lossWPerK * Math.max(0, waterC - (tank.ambientC ?? USUAL_ROOM_C)) * durationS;
    this.missingJ += drawnJ + lostJ;
    if (this.missingJ >= waterVolumeM3(tank) * WATER_HEAT_CAPACITY_J_M3_K * (highC - lowC)) this.isHeating = true;
    const heatJ = this.isHeating ? Math.min(this.missingJ, expectedElementW(tank) * durationS) : 0;
    this.missingJ -= heatJ;
    if (this.missingJ <= 0) this.isHeating = false;
    return heatJ;
  }
}
