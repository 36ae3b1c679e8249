/** Whether this version of Node has iterator helpers. */
export const hasHelpers = "map" in [].values();
