import { join } from 'node:path';
import {
  SAVED_STUDY_SCHEMAS,
  type SavedStudies,
  type SavedStudy,
  type StudyKind,
} from '../../shared/job/saved-study.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';

const studyPath = (folder: string, kind: StudyKind): string => join(folder, `study-${kind}.json`);

/** A result can be simulated again, so one that cannot be read counts as absent and never blocks the screen. */
export async function readStudies(folder: string): Promise<SavedStudies> {
  const stored = (kind: StudyKind): Promise<unknown> => readJsonFile(studyPath(folder, kind)).catch(() => null);
  return {
    everyday: SAVED_STUDY_SCHEMAS.everyday.safeParse(await stored('everyday')).data ?? null,
    paper: SAVED_STUDY_SCHEMAS.paper.safeParse(await stored('paper')).data ?? null,
  };
}

export function writeStudy<Kind extends StudyKind>(folder: string, kind: Kind, study: SavedStudy<Kind>): Promise<void> {
  return writeJsonFile(studyPath(folder, kind), study);
}
