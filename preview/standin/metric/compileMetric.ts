import { rootOf } from '../logql';
import { unsupported } from '../queryError';
import { labelOf } from '../row';
import { childNamed, refuse, type Syntax } from '../syntax';
import { binaryOperation, type Operand } from './binaryOperation';
import { groupingOf, groupOf, ONE_GROUP } from './grouping';
import { rangeAggregation } from './rangeAggregation';
import { Totals } from './totals';
import { keyOf, type Metric, vectorOf } from './vector';

const AGGREGATIONS = ['sum', 'count', 'min', 'max'] as const;

function constant(value: number): Metric {
  return (_, { count }) => Array.from({ length: count }, () => vectorOf([{ labels: {}, value }]));
}

function numberOf(node: Syntax): number {
  const value = Number(node.text.replace(/\s/g, ''));
  return Number.isNaN(value) ? refuse(node) : value;
}

function vectorAggregation(node: Syntax): Metric {
  const name = AGGREGATIONS.find((known) => known === node.children[0].text);
  const inner = childNamed(node, 'MetricExpr');
  if (!name || !inner || childNamed(node, 'Number')) {
    refuse(node);
  }
  const grouping = groupingOf(node) ?? ONE_GROUP;
  const [first] = inner.children;
  const metric =
    name === 'sum' && first.name === 'RangeAggregationExpr' ? rangeAggregation(first, grouping) : operand(inner);
  if (typeof metric === 'number') {
    refuse(node);
  }
  return (source, steps) =>
    metric(source, steps).map((vector) => {
      const totals = new Totals();
      for (const { labels, value } of vector.values()) {
        const group = groupOf({ label: (label) => labelOf(labels, label) ?? '', labels: () => labels }, grouping);
        totals.add(keyOf(group), group, value);
      }
      return totals.toVector((total) => total[name]);
    });
}

function operand(node: Syntax): Operand {
  switch (node.name) {
    case 'Expr':
    case 'MetricExpr':
      return operand(node.children[0]);
    case 'LiteralExpr':
      return numberOf(node);
    case 'VectorExpr':
      return constant(numberOf(node.children[1]));
    case 'RangeAggregationExpr':
      return rangeAggregation(node);
    case 'VectorAggregationExpr':
      return vectorAggregation(node);
    case 'BinOpExpr': {
      const sides = node.children.filter(({ name }) => name === 'Expr');
      // Grafana's grammar has no precedence, so its tree for `a + b * c` is not Loki's.
      if (sides.some((side) => side.children[0].children[0].name === 'BinOpExpr')) {
        throw unsupported('several binary operators without parentheses');
      }
      return binaryOperation(node, operand(sides[0]), operand(sides[1]));
    }
    default:
      return refuse(node);
  }
}

export function compileMetric(expr: string): Metric {
  const metric = operand(rootOf(expr));
  return typeof metric === 'number' ? constant(metric) : metric;
}
