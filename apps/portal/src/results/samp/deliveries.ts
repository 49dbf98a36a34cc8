import { useState } from 'react';
import { sendTable, type Tool } from './hub';

/** How far the sending of a table to one tool has come. */
export interface Delivery {
  readonly tool: Tool;
  readonly state: 'waiting' | 'loaded' | 'failed';
  readonly text: string;
}

interface OfferedTable {
  readonly url: string;
  readonly name: string;
  /** As in "12 rows". */
  readonly rows: string;
}

type Deliver = (tools: readonly Tool[], table: OfferedTable) => void;

/** Follows each tool apart, so that one which never replies does not hide what the others said. */
export function useDeliveries(): [readonly Delivery[], Deliver] {
  const [deliveries, setDeliveries] = useState<readonly Delivery[]>([]);
  const report = (latest: Delivery): void =>
    setDeliveries((all) => all.map((own) => (own.tool.id === latest.tool.id ? latest : own)));

  const deliver: Deliver = (tools, { rows, ...table }) => {
    const started = tools.map((tool): Delivery => ({
      tool,
      state: 'waiting',
      text: `Sending to ${tool.name}…`,
    }));
    setDeliveries((earlier) => [...earlier.filter(({ state }) => state === 'waiting'), ...started]);
    for (const tool of tools)
      sendTable(tool, table).then(
        () => report({ tool, state: 'loaded', text: `${tool.name} has loaded ${rows}.` }),
        (error: unknown) =>
          report({
            tool,
            state: 'failed',
            text: `${tool.name} has not loaded the table. ${(error as Error).message}`,
          }),
      );
  };
  return [deliveries, deliver];
}
