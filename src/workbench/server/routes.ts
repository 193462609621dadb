import { EDITOR_ROUTES } from './editing/routes.ts';
import { FILE_ROUTES } from './files.ts';
import { RUN_ROUTES } from './runs/routes.ts';
import { SCENARIO_ROUTES } from './scenario/routes.ts';

/** All that the page can ask for. Its `call` and `stream` take their types from here. */
export const ROUTES = {
  ...FILE_ROUTES,
  ...RUN_ROUTES,
  ...SCENARIO_ROUTES,
  ...EDITOR_ROUTES,
};
