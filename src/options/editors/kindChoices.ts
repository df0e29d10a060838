import { SPAN_KINDS } from '../../formats/mapping';

export const KIND_CHOICES = SPAN_KINDS.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) }));
