import { onDemand } from '../../onDemand/onDemand';

const change = onDemand('the comparison', () => import(/* webpackChunkName: "change" */ './change/WhatChanged'));

export const WhatChanged = change.component((module) => module.WhatChanged);
