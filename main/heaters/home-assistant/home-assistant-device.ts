import {
  type Channel,
  type ChannelValue,
  numberFrom,
  sensorUnitNamed,
  standardValue,
} from '../../../shared/heater/channel.ts';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { Changes } from '../changes.ts';
import {
  type Device,
  type DeviceContext,
  type DeviceIdentity,
  type DeviceSnapshot,
  leaseByTimeout,
  snapshotOfStates,
  switchesThatWereOn,
} from '../device.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import { orClose } from '../link-errors.ts';
import { HomeAssistantConnection, HomeAssistantRefusal } from './connection.ts';
import { type Entity, entityFrom, fetchEntities } from './entities.ts';

const DEFAULT_STALE_AFTER_S = 900;

const isSwitch = (id: string): boolean => /^(switch|input_boolean)\./.test(id);

class HomeAssistantDevice implements Device {
  readonly identity: DeviceIdentity;
  private connection?: HomeAssistantConnection;
  private closed = false;
  private readonly inTurn = oneAtATime();
  private readonly changes = new Changes();
  private entities = new Map<string, Entity>();
  private readonly switchedOn = new Set<string>();
  /** A stopwatch that runs only while one of our switches is on, and each entity's last report by it. */
  private heating = { totalMs: 0, countedAtMs: 0 };
  private readonly heardAtHeatedMs = new Map<string, number>();
  private readonly silent = new Set<string>();

  constructor(
    private readonly link: LinkOf<'home-assistant'>,
    private readonly context: DeviceContext,
  ) {
    this.identity = { id: linkAddress(link), name: `Home Assistant at ${linkAddress(link)}`, isHub: true };
  }

  async channels(): Promise<Channel[]> {
    await this.connected();
    return [...this.entities.values()].flatMap(({ id, name: label, unit }): Channel[] => {
      if (isSwitch(id)) return [{ id, label, kind: 'switch', ...leaseByTimeout(this.link.deviceTimeoutS) }];
      const kind = sensorUnitNamed(unit)?.kind;
      return kind ? [{ id, label, kind }] : [];
    });
  }

  async read(ids: string[]): Promise<ChannelValue[]> {
    const connection = await this.connected();
    // States are pushed, so only an answer shows that the ones we hold are current.
    await connection.send({ type: 'ping' });
    for (const id of ids) await this.checkForSilence(connection, id);
    return ids.map((id) => this.valueFor(id));
  }

  snapshot(switchIds: string[]): Promise<DeviceSnapshot> {
    return snapshotOfStates(this, switchIds);
  }

  async switchOn(id: string): Promise<void> {
    this.countHeating();
    this.switchedOn.add(id);
    await this.turn(id, true);
  }

  async switchOff(id: string): Promise<void> {
    await this.turn(id, false);
    this.countHeating();
    this.switchedOn.delete(id);
  }

  async restore(snapshot: DeviceSnapshot): Promise<void> {
    for (const id of switchesThatWereOn(snapshot, this.link.handBackSwitches)) await this.turn(id, true);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.inTurn(async () => this.connection?.close());
  }

  connected(): Promise<HomeAssistantConnection> {
    return this.inTurn(async () => {
      if (this.connection?.isOpen) return this.connection;
      if (this.closed) throw new HomeAssistantRefusal('The link to Home Assistant is closed. Connect again.');
      const connection = await HomeAssistantConnection.open(this.link, this.context);
      await orClose(connection, async () => {
        const early: JsonObject[] = [];
        let take = (event: JsonObject): unknown => early.push(event);
        await connection.subscribe({ type: 'subscribe_events', event_type: 'state_changed' }, (event) => take(event));
        this.entities = new Map((await fetchEntities(connection)).map((entity) => [entity.id, entity]));
        take = (event) => this.takeChange(event);
        early.forEach(take);
      });
      this.connection = connection;
      return connection;
    });
  }

  private takeChange({ data }: JsonObject): void {
    const { entity_id, new_state } = objectFrom(data);
    const entity = entityFrom({ ...objectFrom(new_state), entity_id });
    if (!entity) return;
    this.entities.set(entity.id, entity);
    this.heardAtHeatedMs.set(entity.id, this.countHeating());
    this.silent.delete(entity.id);
    this.changes.announce();
  }

  private async turn(id: string, on: boolean): Promise<void> {
    const service = { domain: id.split('.')[0], service: on ? 'turn_on' : 'turn_off', target: { entity_id: id } };
    await (await this.connected()).send({ type: 'call_service', ...service });
    await this.changes.until(() => this.valueFor(id) === on, this.context.timeoutMs / 4);
  }

  private countHeating(): number {
    const nowMs = this.context.clock.nowMs();
    const addedMs = this.switchedOn.size > 0 ? Math.max(0, nowMs - this.heating.countedAtMs) : 0;
    this.heating = { totalMs: this.heating.totalMs + addedMs, countedAtMs: nowMs };
    return this.heating.totalMs;
  }

  /** A resting tank's probes may rightly be quiet for hours, so silence counts only while we are heating. */
  private async checkForSilence(connection: HomeAssistantConnection, id: string): Promise<void> {
    if (sensorUnitNamed(this.entities.get(id)?.unit)?.kind !== 'temperature') return;
    const heatedMs = this.countHeating();
    const staleAfterS = this.link.staleAfterS ?? DEFAULT_STALE_AFTER_S;
    if (!this.silent.has(id) && heatedMs - (this.heardAtHeatedMs.get(id) ?? 0) <= staleAfterS * 1000) return;
    const ageS = await this.ageOfLastReportS(connection, id);
    if (ageS === null || ageS > staleAfterS) this.silent.add(id);
    else {
      this.silent.delete(id);
      this.heardAtHeatedMs.set(id, heatedMs - ageS * 1000);
    }
  }

  /** An unchanged value sends no event, and `get_states` serves a cached `last_reported`; a template has the true one. */
  private async ageOfLastReportS(connection: HomeAssistantConnection, id: string): Promise<number | null> {
    const template = `{{ (now() - states['${id}'].last_reported).total_seconds() }}`;
    let rendered: JsonObject | undefined;
    try {
      const unsubscribe = await connection.subscribe({ type: 'render_template', template }, (event) => {
        rendered = event;
        this.changes.announce();
      });
      await this.changes.until(() => rendered !== undefined, this.context.timeoutMs / 4);
      await unsubscribe();
    } catch (error) {
      if (!(error instanceof HomeAssistantRefusal)) throw error;
    }
    return numberFrom(rendered?.result);
  }

  private valueFor(id: string): ChannelValue {
    const entity = this.entities.get(id);
    if (!entity || this.silent.has(id)) return null;
    if (!isSwitch(id)) return standardValue(entity.state, sensorUnitNamed(entity.unit));
    return entity.state === 'on' || entity.state === 'off' ? entity.state === 'on' : null;
  }
}

export async function connectHomeAssistant(link: LinkOf<'home-assistant'>, context: DeviceContext): Promise<Device> {
  const device = new HomeAssistantDevice(link, context);
  await device.connected();
  return device;
}
