import { Component, type ReactNode } from 'react';
import { causeOf } from '../../../errors.ts';

/** Keeps a fault in one part of the page from taking the rest, and the unsaved work, with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { cause?: string }> {
  override state: { cause?: string } = {};

  static getDerivedStateFromError(error: unknown): { cause: string } {
    return { cause: causeOf(error) };
  }

  override componentDidCatch(error: unknown): void {
    reportError(error);
  }

  override render(): ReactNode {
    if (this.state.cause === undefined) return this.props.children;
    return (
      <p className="failure" role="alert">
        This part of the page failed: {this.state.cause}. Your work can still be saved.{' '}
        <button type="button" onClick={() => this.setState({ cause: undefined })}>
          Try again
        </button>
      </p>
    );
  }
}
