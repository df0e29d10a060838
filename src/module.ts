import { FieldConfigProperty, PanelPlugin } from '@grafana/data';
import { migrateOptions, optionsAfterSwitch } from './options/migrations';
import { addPanelOptions } from './options/panelOptions';
import { suggest } from './options/suggestions';
import type { WaterfallOptions } from './options/types';
import { WaterfallPanel } from './panel/WaterfallPanel';

export const plugin = new PanelPlugin<WaterfallOptions>(WaterfallPanel)
  .setNoPadding()
  .setPanelOptions(addPanelOptions)
  .useFieldConfig({
    disableStandardOptions: Object.values(FieldConfigProperty).filter((option) => option !== FieldConfigProperty.Links),
  })
  .setMigrationHandler(migrateOptions)
  .setPanelChangeHandler(optionsAfterSwitch)
  .setSuggestionsSupplier(suggest);
