import { serveAsModbus } from '../../../main/heaters/simulators/modbus-simulator.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { serveAsTasmotaWithBroker } from '../../../main/heaters/simulators/tasmota-simulator.ts';

/** Each takes a served tank and a port. */
export const SIMULATORS = { shelly: serveAsShelly, tasmota: serveAsTasmotaWithBroker, modbus: serveAsModbus };
