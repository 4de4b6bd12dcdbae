import type { GridApi } from 'ag-grid-community';
import { cellText, pastedCells, tableText, type CellEdit, type Column } from './columns.ts';

/** Copying and pasting in a grid, in the order that its rows and columns are shown. */
export class GridClipboard<Row> {
  private readonly grid: GridApi<Row>;
  private readonly columns: Column<Row>[];

  constructor(grid: GridApi<Row>, columns: readonly Column<Row>[]) {
    this.grid = grid;
    this.columns = grid
      .getAllDisplayedColumns()
      .flatMap((shown) => columns.find(({ title }) => title === shown.getColId()) ?? []);
  }

  rows(selectedOnly = false): Row[] {
    const rows: Row[] = [];
    this.grid.forEachNodeAfterFilterAndSort((node) => {
      if (node.data && (!selectedOnly || node.isSelected())) rows.push(node.data);
    });
    return rows;
  }

  table(): string {
    return tableText(this.columns, this.rows());
  }

  /** The selected rows if there are several, or else the focused cell. */
  selection(): string {
    const selected = this.rows(true);
    if (selected.length > 1) return tableText(this.columns, selected);
    const { row, column } = this.focus();
    return column < 0 ? '' : cellText(this.columns[column], this.rows()[row]);
  }

  /** One value fills the focused column of every selected row. A block starts at the focused cell. */
  paste(text: string): CellEdit<Row>[] {
    const cells = pastedCells(text);
    const focus = this.focus();
    if (focus.column < 0) return [];
    const selected = this.rows(true);
    const fill = selected.length > 1 && cells.flat().length === 1;
    const rows = fill ? selected : this.rows().slice(focus.row, focus.row + cells.length);
    return rows.flatMap((row, down) =>
      cells[fill ? 0 : down].flatMap((text, across) => {
        const column = this.columns.at(focus.column + across);
        return column?.editable ? { row, column, text } : [];
      }),
    );
  }

  private focus(): { row: number; column: number } {
    const cell = this.grid.getFocusedCell();
    return {
      row: cell?.rowIndex ?? 0,
      column: this.columns.findIndex(({ title }) => title === cell?.column.getColId()),
    };
  }
}
