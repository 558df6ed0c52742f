import { Box } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { FailureAlert } from '../components/failure-alert.tsx';

/** Keeps a fault in one screen from taking the navigation, and with it the Stop button, away. */
export class FaultBoundary extends Component<{ children: ReactNode }, { failure?: Failure }> {
  override state: { failure?: Failure } = {};

  static getDerivedStateFromError(error: unknown): { failure: Failure } {
    return { failure: toFailure(error) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (!failure) return this.props.children;
    return (
      <Box p="lg">
        <FailureAlert
          title="This screen could not be shown"
          failure={failure}
          onRetry={() => this.setState({ failure: undefined })}
        />
      </Box>
    );
  }
}
