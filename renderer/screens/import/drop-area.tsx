import { Box } from '@mantine/core';
import { type DragEvent, type ReactNode, useState } from 'react';
import { pathOfDroppedFile } from '../../app/main-process.ts';

const OUTLINE = { outline: '2px dashed var(--mantine-primary-color-filled)', outlineOffset: -8 };

/** Takes files that are dropped anywhere on it. */
export function DropArea({ onFiles, children }: { onFiles(paths: string[]): void; children: ReactNode }): ReactNode {
  const [isOver, setIsOver] = useState(false);
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setIsOver(true);
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    setIsOver(false);
    onFiles([...event.dataTransfer.files].map(pathOfDroppedFile).filter(Boolean));
  };
  return (
    <Box
      mih="calc(100vh - 60px)"
      style={isOver ? OUTLINE : undefined}
      onDragOver={hover}
      onDragLeave={() => setIsOver(false)}
      onDrop={drop}
    >
      {children}
    </Box>
  );
}
