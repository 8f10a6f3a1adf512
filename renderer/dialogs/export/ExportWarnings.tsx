import { useEffect, useState, type ReactNode } from 'react';
import type { ExportPreview } from '../../../core/commands/export.ts';
import { batchWarnings } from '../../../core/export/differences.ts';
import { call } from '../../engine/commands.ts';
import { currentProject } from '../../engine/state.ts';
import { Button } from '../../ui/Button.tsx';
import { Warnings } from '../../ui/Warnings.tsx';
import { optionsOf, pathOf, useExportForm } from './exportForm.ts';

/** The seconds that are cut, and the frames that are padded. */
function misfitOf(files: ExportPreview): { cut: number; padded: number } {
  const takes = files.flatMap(({ differences }) => differences);
  return {
    cut: takes.reduce((sum, { cut }) => sum + cut.before + cut.after, 0),
    padded: takes.flatMap(({ padded }) => padded).reduce((sum, [first, last]) => sum + last - first + 1, 0),
  };
}

/** What to call going over to the takes' own range, if that would settle a warning. */
function remedyOf(now: ExportPreview, own: ExportPreview): string | undefined {
  const [before, after] = [misfitOf(now), misfitOf(own)];
  const left = new Set(own.flatMap(({ warnings }) => warnings));
  if (now.every(({ warnings }) => warnings.every((warning) => left.has(warning)))) return undefined;
  if (after.cut < before.cut) return 'Export the whole take';
  return after.cut === before.cut && after.padded < before.padded ? "Use the take's range" : undefined;
}

export function ExportWarnings({ files }: { files: ExportPreview }): ReactNode {
  const [offer, setOffer] = useState<{ files: ExportPreview; label?: string }>();
  useEffect(() => {
    const form = useExportForm.getState();
    if (form.range === 'take' || files.every(({ warnings }) => warnings.length === 0)) return;
    let wanted = true;
    call('PreviewExport', pathOf(form), JSON.stringify(optionsOf(currentProject(), { ...form, range: 'take' }))).then(
      (own) => wanted && setOffer({ files, label: remedyOf(files, own) }),
      // A range that cannot be exported is not offered.
      () => {},
    );
    return () => void (wanted = false);
  }, [files]);

  return (
    <Warnings texts={batchWarnings(files)}>
      {offer?.files === files && offer.label && (
        <Button onPress={() => useExportForm.setState({ range: 'take' })}>{offer.label}</Button>
      )}
    </Warnings>
  );
}
