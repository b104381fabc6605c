import type { Analysis } from '../../query/analyzer/analyzer.js';
import type { Scope } from '../../query/analyzer/scope.js';
import type { Plan } from '../../runtime/plan.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { FrameActions } from './actions.js';
import { Spool } from './spool.js';

/** What a DataFrame reads from once it has been cached. */
export class CachedRelation {
  readonly kind = 'leaf';
  isOn = true;
  private spool: Spool | undefined;

  constructor(private readonly source: FrameActions) {}

  async open(analysis: Analysis, inputs: Scope[]): Promise<Scope> {
    const { session, relation } = this.source;
    const scope = await analysis.analyze(relation);
    inputs.push(scope);
    if (!this.isOn || !session.cacheRoom) return scope;
    const columns = scope.columns.map((column) => ({ ...column, ref: analysis.maker.make(column.name, column.ref) }));
    const refs = columns.map(({ ref }) => ref);
    const build = async (): Promise<Plan<ColumnBatch>> => (await this.source.physical()).plan as Plan<ColumnBatch>;
    this.spool ??= new Spool(
      session,
      refs.map(({ type }) => type),
      build,
    );
    return { plan: { kind: 'external', label: 'Cache', columns: refs, plan: (await this.spool.plan())() }, columns };
  }

  release(): void {
    this.spool?.release();
    this.spool = undefined;
    this.isOn = false;
  }
}
