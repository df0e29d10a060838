import type { RawTimeRange, ScopedVars, TypedVariableModel, UrlQueryMap } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';
import {
  MultiValueVariable,
  sceneGraph,
  SceneObjectBase,
  type SceneObject,
  type SceneVariable,
  type VariableValueOption,
} from '@grafana/scenes';

class EmptyScene extends SceneObjectBase {}

const NO_SCENE = new EmptyScene({});
const VARIABLE = /\$\w+|\$\{[^}]+\}|\[\[\w+(:\w+)?\]\]/;

function modelOf(variable: SceneVariable): TypedVariableModel {
  const { name, type, label, hide } = variable.state;
  if (variable instanceof MultiValueVariable) {
    const { value, text, options, isMulti, includeAll, allValue } = variable.state;
    const choices = options.map((option: VariableValueOption) => ({ value: option.value, text: option.label }));
    const model = { current: { value, text }, options: choices, multi: isMulti, includeAll, allValue };
    return { name, type, label, hide, ...model } as TypedVariableModel;
  }
  const value = variable.getValue();
  return { name, type, label, hide, current: { value, text: value } } as TypedVariableModel;
}

/** Fills in the variables of the dashboard on screen. */
class Templates implements TemplateSrv {
  private scene: SceneObject = NO_SCENE;

  /** Returns a function that undoes this. */
  attach(scene: SceneObject): () => void {
    this.scene = scene;
    return () => {
      this.scene = this.scene === scene ? NO_SCENE : this.scene;
    };
  }

  getVariables(): TypedVariableModel[] {
    return this.variables().map(modelOf);
  }

  replace(target = '', scopedVars?: ScopedVars, format?: Parameters<TemplateSrv['replace']>[2]): string {
    return sceneGraph.interpolate(this.scene, target, scopedVars, format as string | undefined);
  }

  containsTemplate(target = ''): boolean {
    return VARIABLE.test(target);
  }

  updateTimeRange(): void {}

  urlRange(): RawTimeRange {
    const { from, to } = sceneGraph.getTimeRange(this.scene).state;
    return { from, to };
  }

  urlVariables(): UrlQueryMap {
    return Object.assign({}, ...this.variables().map((variable) => variable.urlSync?.getUrlState()));
  }

  private variables(): SceneVariable[] {
    return this.scene.state.$variables?.state.variables ?? [];
  }
}

export const templateSrv = new Templates();
