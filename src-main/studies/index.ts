import type { Network } from '../../src-shared/network.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { Settings, SettingsOf, StudyId } from '../../src-shared/studies/index.ts';
import { checkMagnitudes } from './solvable.ts';
import type { Study } from './study.ts';
import { withControls } from './with-controls.ts';

/** Loaded on demand, so that a flow does not wait for the optimizer. */
const LOADERS: { [S in StudyId]: () => Promise<{ study: Study<SettingsOf<S>> }> } = {
  capacitors: () => import('./capacitors/index.ts'),
  compare: () => import('./compare/index.ts'),
  design: () => import('./design/index.ts'),
  dispatch: () => import('./dispatch/index.ts'),
  energize: () => import('./energize/index.ts'),
  flow: () => import('./flow/index.ts'),
  outages: () => import('./outages/index.ts'),
  restore: () => import('./restore/index.ts'),
  storage: () => import('./storage/index.ts'),
  switch: () => import('./switch/index.ts'),
};

/** The caller passes settings that the study's own schema has parsed. */
export async function loadStudy(id: StudyId): Promise<Study<Settings>> {
  const study = withControls((await LOADERS[id]()).study as Study<Settings>, STUDIES[id].plans);
  const { run, wholeModel } = study;
  const checked = (network: Network): Network => {
    checkMagnitudes(network);
    return network;
  };
  return {
    ...study,
    run: (network, ...rest) => run(checked(network), ...rest),
    ...(wholeModel && { wholeModel: (network, settings) => wholeModel(checked(network), settings) }),
  };
}
