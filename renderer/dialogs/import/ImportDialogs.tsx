import './import.css';
import { useEffect, useState, type ReactNode } from 'react';
import { useImport } from '../../services/importing.ts';
import { listenForDrops } from './drop.ts';
import { ImportOptions } from './ImportOptions.tsx';
import { ImportReport } from './ImportReport.tsx';

/** The window's drop target and the dialogs of an import. */
export function ImportDialogs(): ReactNode {
  const { paths, report } = useImport();
  const [hovering, setHovering] = useState(false);
  useEffect(() => listenForDrops(setHovering), []);
  return (
    <>
      {paths.length > 0 && <ImportOptions key={paths.join()} paths={paths} />}
      {report.length > 0 && <ImportReport report={report} />}
      {hovering && <div className="overlay import-drop">Drop to import. Include the files that a scene refers to.</div>}
    </>
  );
}
