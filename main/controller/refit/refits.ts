import type { LiveInOptions, RefitsView } from '../../../shared/api/refits.ts';
import { driftReport } from '../../../shared/control/laws/drift.ts';
import type { LiveInNeeds } from '../../../shared/control/setup.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import type { ModelFile } from '../../../shared/model-file/schema.ts';
import { type Notice, notice } from '../../../shared/notices/notice.ts';
import { requireChecklist } from '../../../shared/procedure/checklist.ts';
import type { Rig } from '../../../shared/procedure/plans.ts';
import { estimatesOf } from '../../../shared/refit/estimates.ts';
import { conditionOf, lastingChanges } from '../../../shared/refit/lasting-change.ts';
import {
  isLiveInFitDue,
  type LiveIn,
  liveInNeeds,
  liveInObstacle,
  withLiveInFit,
} from '../../../shared/refit/live-in.ts';
import { type RefitCause, type RefitRecord, winsTrial } from '../../../shared/refit/record.ts';
import { liveInFitText, liveInText, refitText } from '../../../shared/refit/wording.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { DAY_S } from '../../../shared/time.ts';
import type { RunTask } from '../../workers/tasks.ts';
import type { Memory } from '../memory.ts';
import { modelIdOf } from '../model-id.ts';
import type { ControlLog } from '../storage/control-log.ts';
import type { ModelRegistry } from '../storage/model-registry.ts';
import { StateFile, type Unsaved } from '../storage/state-file.ts';
import type { LogFit, LogSpan } from './fit-log.ts';
import { dueRefit, FITTED_SPAN_S, NO_REFITS, REFITS_FILE, type RefitState } from './refit-state.ts';

const LONGEST_STEP_S = 120;
const SAVE_EVERY_S = 600;
const LONGEST_TRIAL_S = 7 * DAY_S;

export interface RefitParts {
  dataFolder: string;
  rig: Rig;
  models: ModelRegistry;
  memory: Memory;
  log: ControlLog;
  /** Without it nothing is fitted. */
  runTask?: RunTask;
  nowS(): number;
}

/** Fits the controller's own log, for a live-in test and from then on, and sees each new model through its trial. */
export class Refits {
  /** The fit or the trial under way. It never rejects. */
  working: Promise<void> | null = null;

  private readonly file: StateFile<typeof REFITS_FILE.schema>;
  private abort = new AbortController();
  private lookedAtS = Number.NEGATIVE_INFINITY;
  private savedAtS = 0;

  constructor(private readonly parts: RefitParts) {
    this.file = new StateFile(parts.dataFolder, REFITS_FILE, NO_REFITS);
  }

  get unsaved(): Unsaved | null {
    return this.file.unsaved;
  }

  async load(): Promise<void> {
    await this.file.load((message) => this.parts.log.note('damaged-file', message));
  }

  async close(): Promise<void> {
    await this.cancel();
    await (this.running ? this.file.save() : this.file.retry());
  }

  view(): RefitsView {
    const { automatic, latest, liveIn } = this.state;
    const round = this.running && this.parts.memory.control.law.liveIn;
    const shown = round && { stage: round.stage, startS: round.startS };
    return { automatic, isFitting: this.working !== null, latest, liveIn, round: shown };
  }

  /** For the control step. */
  needs(): LiveInNeeds | null {
    return this.running && liveInNeeds(this.running, this.parts.rig);
  }

  notices(): Notice[] {
    const { liveIn, latest, active } = this.state;
    const hasFailed = liveIn?.state === 'failed' && active.sinceS <= (liveIn.endS ?? 0);
    return [
      ...this.changes(),
      ...(hasFailed ? [notice('live-in-failed', { values: { refusal: liveIn.fits.at(-1)?.refusal ?? '' } })] : []),
      ...(latest?.state === 'waiting' ? [notice('refit-waiting')] : []),
    ];
  }

  /** After each look of everyday control that had a reading. It only starts work, and never waits for any. */
  tick(): void {
    const nowS = this.parts.nowS();
    const stepS = nowS - this.lookedAtS;
    this.lookedAtS = nowS;
    if (this.running && stepS > 0 && stepS <= LONGEST_STEP_S) this.running.loggedS += stepS;
    if ((this.running || this.unsaved) && Math.abs(nowS - this.savedAtS) >= SAVE_EVERY_S) this.change({});
    if (this.working || !this.parts.runTask) return;
    this.followActiveModel();
    const { models, memory } = this.parts;
    const { law } = memory.control;
    const { candidate, latest, driftSinceS } = this.state;
    if (this.running) {
      if (isLiveInFitDue(this.running, law.liveIn?.lastEndedS ?? null)) this.begin((signal) => this.fitLiveIn(signal));
    } else if (candidate && latest?.state === 'on-trial') {
      if (Math.abs(nowS - candidate.triedAtS) >= DAY_S) this.begin((signal) => this.tryCandidate(signal));
    } else if (models.active) {
      const isDrifting = driftReport(law.drift).status === 'drifted';
      if (isDrifting && (driftSinceS === null || driftSinceS > nowS)) this.change({ driftSinceS: nowS });
      const due = dueRefit(this.state, nowS);
      if (due) this.begin((signal) => this.refit(due.cause, due.fromS, signal));
    }
  }

  async choose(automatic: boolean): Promise<void> {
    this.change({ automatic });
    this.parts.log.note(
      'configured',
      `A better model now ${automatic ? 'becomes active by itself' : 'waits to be accepted'}.`,
    );
    if (automatic && !this.working && this.state.latest?.state === 'waiting') await this.begin(() => this.activate());
  }

  refitNow(): void {
    this.requireWorker();
    if (this.running) throw new UserError('refused', 'The live-in test refits by itself. Wait for it, or stop it.');
    if (this.working) return;
    this.followActiveModel();
    this.begin((signal) => this.refit('asked', this.parts.nowS() - FITTED_SPAN_S, signal));
  }

  async accept(modelId: string): Promise<void> {
    await this.cancel();
    this.followActiveModel();
    const { latest } = this.state;
    if (latest?.state !== 'waiting' || latest.modelId !== modelId) {
      throw new UserError('refused', 'That model is not waiting to be accepted. Look at the refits again.');
    }
    await this.activate();
  }

  /** The same job's request again changes nothing, so one whose answer was lost can be repeated. */
  async startLiveIn(jobId: string, { confirmed, automatic }: LiveInOptions): Promise<void> {
    const { rig, memory, log, nowS } = this.parts;
    if (this.running?.jobId === jobId) return;
    if (this.running)
      throw new UserError(
        'refused',
        "Another job's live-in test is running. Wait, or stop it on the Controller screen.",
      );
    this.requireWorker();
    const isOff = memory.configuration.settings.mode === 'off';
    const obstacle = isOff ? "The controller's heating is set to off. Choose another mode first." : liveInObstacle(rig);
    if (obstacle) throw new UserError('refused', `The live-in test cannot run here. ${obstacle}`);
    requireChecklist('live-in', rig, confirmed);
    await this.cancel();
    this.setAside();
    const liveIn: LiveIn = { jobId, confirmed, state: 'running', startS: nowS(), endS: null, loggedS: 0, fits: [] };
    this.change({ automatic, liveIn, latest: null });
    log.note('live-in', 'The live-in test has started.');
    await this.file.retry();
  }

  async stopLiveIn(): Promise<void> {
    if (!this.running) return;
    await this.cancel();
    if (this.running) this.endLiveIn({ ...this.running, state: 'stopped', endS: this.parts.nowS() });
  }

  private get state(): RefitState {
    return this.file.value;
  }

  private get running(): LiveIn | null {
    return this.state.liveIn?.state === 'running' ? this.state.liveIn : null;
  }

  private changes(): Notice[] {
    const { commissioned, found } = this.state;
    return commissioned && found ? lastingChanges(commissioned, found) : [];
  }

  private change(part: Partial<RefitState>): void {
    this.savedAtS = this.parts.nowS();
    void this.file.save({ ...this.state, ...part });
  }

  private requireWorker(): RunTask {
    if (!this.parts.runTask) throw new UserError('refused', 'This controller was started without a worker for fits.');
    return this.parts.runTask;
  }

  private begin(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = this.abort;
    this.working = work(signal)
      .catch((error: unknown) => {
        if (!signal.aborted) this.parts.log.note('refit', `A refit was cut short. ${messageOf(error)}`);
      })
      .finally(() => {
        this.working = null;
      });
    return this.working;
  }

  private async cancel(): Promise<void> {
    this.abort.abort();
    await this.working;
    this.abort = new AbortController();
  }

  /** Whoever pushes or undoes a model vouches for the tank as it is, and has overtaken any model on trial. */
  private followActiveModel(): void {
    const { models, nowS } = this.parts;
    const id = models.history().active?.id ?? null;
    if (id === this.state.active.id) return;
    this.setAside();
    const commissioned = models.active && conditionOf(models.active);
    this.change({ active: { id, sinceS: nowS() }, driftSinceS: null, commissioned, found: null });
  }

  private setAside(): void {
    if (this.state.candidate) this.settle({ state: 'overtaken' });
  }

  private spanFrom(fromS: number): LogSpan {
    const { dataFolder, rig, nowS } = this.parts;
    return { dataFolder, rig, fromS, untilS: nowS() };
  }

  /** A worker that fails has given no model, which is tried again no sooner than any other refusal. */
  private async fit(span: LogSpan, active: ModelFile | null, signal: AbortSignal): Promise<LogFit> {
    const fit = await this.requireWorker()('fitControllerLog', { ...span, active }, { signal }).catch(
      (error: unknown): LogFit => ({ model: null, refusal: messageOf(error), powerW: {} }),
    );
    signal.throwIfAborted();
    return fit;
  }

  private async fitLiveIn(signal: AbortSignal): Promise<void> {
    const { startS, loggedS } = this.running ?? { startS: 0, loggedS: 0 };
    const span = this.spanFrom(startS);
    const fit = await this.fit(span, null, signal);
    if (!this.running) return;
    const { model, refusal } = fit;
    const made = { atS: span.untilS, loggedS, estimates: model ? estimatesOf(model) : {}, refusal };
    const liveIn = withLiveInFit(this.running, made, this.parts.rig);
    this.parts.log.note('live-in', liveInFitText(made, DISPLAY_UNITS.metric));
    if (liveIn.state === 'running') return this.change({ liveIn });
    this.endLiveIn(liveIn);
    if (!model) return;
    this.followActiveModel();
    this.change({ commissioned: conditionOf(model), found: null });
    await this.offer(fit, 'live-in', span.untilS);
  }

  private endLiveIn(liveIn: LiveIn): void {
    this.change({ liveIn });
    this.parts.log.note('live-in', liveInText(liveIn));
  }

  private async refit(cause: RefitCause, fromS: number, signal: AbortSignal): Promise<void> {
    const span = this.spanFrom(fromS);
    const fit = await this.fit(span, this.parts.models.active, signal);
    this.followActiveModel();
    const { commissioned, found } = this.state;
    const fitted = fit.model && conditionOf(fit.model);
    const now = { loss: fitted?.loss ?? found?.loss, powerW: { ...found?.powerW, ...fit.powerW } };
    this.change({ driftSinceS: null, commissioned: commissioned ?? fitted, found: now });
    await this.offer(fit, cause, span.untilS);
  }

  private async offer({ model, refusal }: LogFit, cause: RefitCause, atS: number): Promise<void> {
    const about = { modelId: model && modelIdOf(model), estimates: model ? estimatesOf(model) : {} };
    const latest: RefitRecord = { atS, cause, state: 'on-trial', ...about, refusal, trial: null };
    this.change({ latest, candidate: model && { model, triedAtS: atS } });
    if (!model) return this.settle({ state: 'refused' });
    return this.parts.models.active ? this.settle({ state: 'on-trial' }) : this.promote({});
  }

  private async tryCandidate(signal: AbortSignal): Promise<void> {
    const { candidate, latest } = this.state;
    const { active } = this.parts.models;
    if (!candidate || !latest || !active) return this.setAside();
    const span = this.spanFrom(latest.atS);
    this.change({ candidate: { ...candidate, triedAtS: span.untilS } });
    const input = { ...span, candidate: candidate.model, active };
    const trial = await this.requireWorker()('tryOnControllerLog', input, { signal });
    signal.throwIfAborted();
    this.followActiveModel();
    if (!this.state.candidate) return;
    if (trial && winsTrial(trial, active)) return this.promote({ trial });
    // One odd day does not end a trial, and each further day is scored together with those before it.
    if (Math.abs(span.untilS - latest.atS) >= LONGEST_TRIAL_S) this.settle({ state: 'no-better', trial });
  }

  private async promote(part: Partial<RefitRecord>): Promise<void> {
    this.settle({ ...part, state: 'waiting' }, this.state.automatic);
    if (this.state.automatic) await this.activate();
  }

  /** Where the disk refuses the model, it goes on waiting. */
  private async activate(): Promise<void> {
    const { candidate } = this.state;
    if (!candidate) return;
    const { active } = await this.parts.models.push(candidate.model, false, { byRefit: true });
    this.change({ active: { id: active?.id ?? null, sinceS: this.parts.nowS() }, driftSinceS: null });
    this.settle({ state: 'activated' });
  }

  private settle(part: Partial<RefitRecord>, isPassing = false): void {
    if (!this.state.latest) return;
    const latest = { ...this.state.latest, ...part };
    const isOpen = latest.state === 'on-trial' || latest.state === 'waiting';
    this.change({ latest, candidate: isOpen ? this.state.candidate : null });
    if (!isPassing) this.parts.log.note('refit', refitText(latest));
  }
}
