export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** Which rows of a side are output with no partner. */
export type Alone = 'none' | 'matched' | 'unmatched';

export interface JoinRules {
  readonly pairs: boolean;
  readonly alone: readonly [left: Alone, right: Alone];
}

export const JOIN_RULES: Readonly<Record<JoinType, JoinRules>> = {
  inner: { pairs: true, alone: ['none', 'none'] },
  left: { pairs: true, alone: ['unmatched', 'none'] },
  right: { pairs: true, alone: ['none', 'unmatched'] },
  full: { pairs: true, alone: ['unmatched', 'unmatched'] },
  semi: { pairs: false, alone: ['matched', 'none'] },
  anti: { pairs: false, alone: ['unmatched', 'none'] },
};

export const isAlone = (alone: Alone, matched: boolean): boolean => alone === (matched ? 'matched' : 'unmatched');
