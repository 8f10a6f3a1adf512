/** All that the window holds. Entries of a menu, stacked dialogs and the default layout follow this order. */
import './studioActions.ts';

import '../dialogs/deleteItems/index.ts';
import '../dialogs/deadDevices/index.ts';
import '../dialogs/start/index.ts';
import '../dialogs/merge/index.ts';
import '../dialogs/backups/index.ts';
import '../dialogs/palette/index.ts';
import '../dialogs/shortcuts/index.ts';
import '../dialogs/import/index.ts';
import '../dialogs/export/index.ts';
import '../dialogs/review/index.ts';
import '../dialogs/file/index.ts';

import '../panels/viewport/index.ts';
import '../panels/devices/index.ts';
import '../panels/outliner/index.ts';
import '../panels/studio/index.ts';
import '../panels/takes/index.ts';
import '../panels/rehearsal/index.ts';
import '../panels/curves/index.ts';
import '../panels/graph/index.ts';
import '../panels/properties/index.ts';
import '../panels/presets/index.ts';
import '../panels/booth/index.ts';
import '../panels/console/index.ts';
import '../panels/preferences/index.ts';
import '../panels/timeline/index.ts';
