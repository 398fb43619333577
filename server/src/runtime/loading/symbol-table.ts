import { builtin, type Builtin, type VersionRange } from '../../php/builtins/builtins.ts';
import type { SymbolKind } from '../../php/facts.ts';
import { symbolKey } from '../../php/names.ts';
import type { Declared } from '../../workspace/workspace.ts';
import type { Inclusion, Presence, State } from '../state/state.ts';
import type { Cell } from '../state/store.ts';
import type { Residents } from './residents.ts';

/** What runs need to know of a name, by the way it is written. One look-up here saves a call half a dozen in larger tables. */
export class SymbolTable {
  private readonly classes = new Map<string, KnownSymbol>();
  private readonly functions = new Map<string, KnownSymbol>();
  private readonly constants = new Map<string, KnownSymbol>();

  constructor(readonly state: State, readonly residents: Residents) {}

  of(kind: SymbolKind, name: string): KnownSymbol {
    const table = kind === 'function' ? this.functions : kind === 'class' ? this.classes : this.constants;
    let symbol = table.get(name);
    if (!symbol) table.set(name, (symbol = new KnownSymbol(this, kind, name)));
    return symbol;
  }

  /** Where a function lives may have changed. */
  clear(): void {
    this.functions.clear();
  }
}

/** Each part is looked up when it is first asked for. */
export class KnownSymbol {
  readonly key: string;
  private ownCell: Cell<Presence> | undefined;
  private resident: { declared: Declared; cell: Cell<Inclusion> } | null | undefined;
  private range: VersionRange | undefined;
  private builtin: Builtin | undefined;

  constructor(private readonly table: SymbolTable, private readonly kind: SymbolKind, private readonly name: string) {
    this.key = symbolKey(kind, name);
  }

  get cell(): Cell<Presence> {
    return (this.ownCell ??= this.table.state.symbol(this.kind, this.name));
  }

  /** For one of the `Residents`: its declaration, and the cell of its file. */
  get home(): { declared: Declared; cell: Cell<Inclusion> } | null {
    if (this.resident !== undefined) return this.resident;
    const declared = this.kind === 'function' ? this.table.residents.find(this.name) : undefined;
    return (this.resident = declared ? { declared, cell: this.table.state.files.cell(declared.file) } : null);
  }

  builtinIn(range: VersionRange): Builtin | undefined {
    if (range !== this.range) this.builtin = builtin(this.kind, this.name, (this.range = range));
    return this.builtin;
  }
}
