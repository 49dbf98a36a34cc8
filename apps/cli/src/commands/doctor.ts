import { diagnose } from '@almagest/archive';
import { currentConfig } from '../configuration';
import { say } from '../terminal';

export async function doctor(): Promise<void> {
  for await (const { subject, isWell, text } of diagnose(currentConfig())) {
    say(`${isWell ? 'ok  ' : 'FAIL'}  ${subject}: ${text}`);
    if (!isWell) process.exitCode = 1;
  }
}
