import type { Labels } from '../../demo/entry';
import { selector } from './filters';
import type { Stage } from './row';
import { compileStage, type IsNeeded } from './stages';
import { findAll, parseLogQL, refuse, type Syntax } from './syntax';

export interface Query {
  readonly selects: (stream: Labels) => boolean;
  /** Runs the pipeline, which may change the row's labels and its line. */
  readonly keeps: Stage;
}

/** The selector and the pipeline of a log query, or of the range in a metric query. */
export function compilePipeline(node: Syntax, isNeeded?: IsNeeded): Query {
  const pipeline = findAll(node, 'PipelineStage').map((stage) => compileStage(stage, isNeeded));
  return { selects: selector(findAll(node, 'Selector')[0]), keeps: (row) => pipeline.every((stage) => stage(row)) };
}

export function rootOf(expr: string): Syntax {
  return findAll(parseLogQL(expr), 'Expr')[0].children[0];
}

export function isLogQuery(expr: string): boolean {
  return rootOf(expr).name === 'LogExpr';
}

export function compileQuery(expr: string): Query {
  const root = rootOf(expr);
  return root.name === 'LogExpr' ? compilePipeline(root) : refuse(root);
}
