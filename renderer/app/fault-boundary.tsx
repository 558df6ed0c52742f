import { Box, Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { FailureAlert } from '../components/failure-alert.tsx';
import { discardDrafts } from './draft-store.ts';

interface Props {
  /** Whose drafts the screen shows. */
  draftOwner: string | null;
  children: ReactNode;
}

/** Keeps a fault in one screen from taking the navigation, and with it the Stop button, away. */
export class FaultBoundary extends Component<Props, { failure?: Failure }> {
  override state: { failure?: Failure } = {};

  static getDerivedStateFromError(error: unknown): { failure: Failure } {
    return { failure: toFailure(error) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (!failure) return this.props.children;
    // A draft outlasts a restart, so one that causes the fault would bar the screen for good.
    const startAfresh = (): void => {
      discardDrafts(this.props.draftOwner);
      this.setState({ failure: undefined });
    };
    return (
      <Box p="lg">
        <FailureAlert
          title="This screen could not be shown"
          failure={failure}
          onRetry={() => this.setState({ failure: undefined })}
        />
        <Button variant="subtle" size="xs" mt="xs" onClick={startAfresh}>
          Discard what was typed and not saved, and try again
        </Button>
      </Box>
    );
  }
}
