import {
  AdqlError,
  formatName,
  listFunctions,
  translate,
  type Diagnostic,
  type Table,
} from '@almagest/adql';
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { linter, type Diagnostic as Mark } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { KEYWORDS } from './language';

export interface KnownTable extends Table {
  readonly listedAs: string;
}

export interface Known {
  readonly tables: readonly KnownTable[];
  readonly defaultSchema: string;
}

const WORDS: readonly Completion[] = [
  ...KEYWORDS.map((label) => ({ label, type: 'keyword', boost: -1 })),
  ...listFunctions().map(({ name, forms, summary }) => ({
    label: name,
    apply: `${name}(`,
    type: 'function',
    detail: forms[0]?.slice(name.length),
    info: summary,
    boost: -2,
  })),
];

/** Completion, and the service's own checker on each change. */
export function assistance(known: Known): Extension {
  return [
    autocompletion({
      override: [(context) => complete(context, known)],
      icons: false,
      defaultKeymap: false,
      activateOnTypingDelay: 0,
      interactionDelay: 0,
    }),
    linter(({ state }) => check(state.doc.toString(), known), { delay: 300 }),
  ];
}

export function check(text: string, known: Known): Mark[] {
  const marks = (diagnostics: readonly Diagnostic[], severity: Mark['severity']): Mark[] =>
    diagnostics.map(({ span, message }) => ({
      from: span.start,
      to: Math.min(span.end, text.length),
      message,
      severity,
    }));
  try {
    return text.trim() ? marks(translate(text, known).warnings, 'warning') : [];
  } catch (error) {
    if (error instanceof AdqlError) return marks(error.diagnostics, 'error');
    throw error;
  }
}

function complete(context: CompletionContext, { tables }: Known): CompletionResult | null {
  const text = context.state.doc.toString();
  const before = text.slice(0, context.pos);
  const isInText = before.replace(/--.*\n/g, '').split("'").length % 2 === 0;
  const word = context.matchBefore(/[\w.]*/);
  if (!word || isInText || /^\d[\d.e]*$/i.test(word.text) || (!word.text && !context.explicit))
    return null;
  if (/\b(from|join)\s+[\w.]*$/i.test(before))
    return { from: word.from, options: tables.map(({ listedAs }) => ({ label: listedAs })) };

  const qualifier = word.text.slice(0, Math.max(0, word.text.lastIndexOf('.')));
  // The query is rarely whole while it is typed, so its tables are found by their names alone.
  const words =
    text
      .toLowerCase()
      .replace(/\bas\b/g, '')
      .match(/[\w."]+/g) ?? [];
  const used = tables.filter(({ listedAs }) =>
    words.some(
      (found, index) =>
        found === listedAs.toLowerCase() &&
        (!qualifier || [found, words[index + 1]].includes(qualifier.toLowerCase())),
    ),
  );
  const columns = used.flatMap((table) =>
    table.columns.map(({ name, type, unit, description }) => ({
      label: formatName(name),
      detail: unit ?? type,
      info: description,
    })),
  );
  return qualifier
    ? { from: word.from + qualifier.length + 1, options: columns, validFor: /^\w*$/ }
    : { from: word.from, options: [...columns, ...WORDS], validFor: /^\w*$/ };
}
