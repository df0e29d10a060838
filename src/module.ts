import { FieldConfigProperty, PanelPlugin } from '@grafana/data';
import { addPanelOptions } from './options/editors/panelOptions';
import { migrateOptions, optionsAfterSwitch } from './options/model/migrations';
import { suggest } from './options/model/suggestions';
import type { WaterfallOptions } from './options/model/types';
import { WaterfallPanel } from './panel/WaterfallPanel';

export const plugin = new PanelPlugin<WaterfallOptions>(WaterfallPanel)
  .setNoPadding()
  .setDataSupport({ alertStates: true, annotations: true })
  .setPanelOptions(addPanelOptions)
  .useFieldConfig({
    disableStandardOptions: Object.values(FieldConfigProperty).filter((option) => option !== FieldConfigProperty.Links),
  })
  .setMigrationHandler(migrateOptions)
  .setPanelChangeHandler(optionsAfterSwitch)
  .setSuggestionsSupplier(suggest);
