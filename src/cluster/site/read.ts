import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isMap, LineCounter, parseDocument } from 'yaml';
import { decodeTyped } from '../../shared/decode.ts';
import { InputError, messageOf } from '../../shared/errors.ts';
import { causeOf, readIfPresent } from '../../shared/files.ts';
import { didYouMean } from '../../shared/text.ts';
import { SETTINGS, type Setting, type SettingKey, type SiteSettings } from './settings.ts';

export type SettingFlags = Partial<Record<SettingKey, string | number>>;

export interface SettingEntry {
  key: SettingKey;
  /** Empty when the setting has no value. */
  text: string;
  /** `default`, a file and its line, a variable or a flag. */
  source: string;
}

const KEYS = Object.keys(SETTINGS) as SettingKey[];

export function readSiteSettings(flags: SettingFlags = {}, env = process.env): SiteSettings {
  const values = explainSiteSettings(flags, env).map((entry) => [entry.key, valueOf(entry)]);
  return Object.fromEntries(values) as SiteSettings;
}

/** The entry that wins for each key. An empty value takes a key back to its default. */
export function explainSiteSettings(flags: SettingFlags = {}, env = process.env): SettingEntry[] {
  const layers = [
    ...settingsFiles(env).flatMap(entriesOfFile),
    ...KEYS.flatMap((key) => entryIfGiven(key, env[variableOf(key)], variableOf(key))),
    ...KEYS.flatMap((key) => entryIfGiven(key, flags[key], `--${key.replaceAll('_', '-')}`)),
  ];
  // A mistake counts even where a later layer hides it: the next user may have no such layer.
  for (const entry of layers) valueOf(entry);
  return KEYS.map((key) => {
    const last = layers.findLast((entry) => entry.key === key);
    const { fallback = '' }: Setting = SETTINGS[key];
    return { key, text: last?.text || fallback, source: last?.source ?? 'default' };
  });
}

export function userSettingsFile(env = process.env): string {
  return join(env.XDG_CONFIG_HOME || join(env.HOME || homedir(), '.config'), 'hsmix/config.yaml');
}

function settingsFiles(env: NodeJS.ProcessEnv): string[] {
  const siteDirs = (env.HSMIX_CONFIG_DIR ?? '').split(delimiter).filter(Boolean);
  return [...siteDirs.flatMap(filesOfSite), userSettingsFile(env)];
}

function filesOfSite(dir: string): string[] {
  try {
    const names = readdirSync(dir).filter((name) => /^[^.].*\.(ya?ml|json)$/.test(name));
    return names.sort().map((name) => resolve(dir, name));
  } catch (error) {
    throw new InputError(`Cannot read ${dir}, which HSMIX_CONFIG_DIR names: ${causeOf(error)}.`);
  }
}

function entriesOfFile(path: string): SettingEntry[] {
  const lineCounter = new LineCounter();
  const placeOf = (offset = 0): string => `${path}:${lineCounter.linePos(offset).line}`;
  // The failsafe schema keeps every value as text, so that the account 0123 does not become 123.
  const options = { schema: 'failsafe', lineCounter, prettyErrors: false };
  const document = parseDocument(decodeTyped(readIfPresent(path) ?? Buffer.of(), path), options);
  const [error] = document.errors;
  if (error) throw new InputError(`${placeOf(error.pos[0])}: ${error.message}.`);
  const values = document.toJS();
  if (!values) return [];
  if (!isMap(document.contents)) throw new InputError(`${path}: write lines of "key: value".`);

  return document.contents.items.map((pair) => {
    const key = String(pair.key) as SettingKey;
    const source = placeOf(pair.key.range[0]);
    if (!KEYS.includes(key)) {
      const hint = didYouMean(key, KEYS) || ` The settings are ${KEYS.join(', ')}.`;
      throw new InputError(`${source}: unknown setting "${key}".${hint}`);
    }
    const text = textOf(key, values[key], source);
    const { isPath }: Setting = SETTINGS[key];
    return { key, source, text: isPath && text ? pathFrom(dirname(path), text) : text };
  });
}

function textOf(key: SettingKey, value: unknown, source: string): string {
  const isText = (each: unknown): each is string => typeof each === 'string';
  if (value === null || isText(value)) return (value ?? '').trim().replace(/^(null|~)$/, '');
  if (key === 'prologue' && Array.isArray(value) && value.every(isText)) return value.join('\n');
  if (key === 'host_map' && !Array.isArray(value)) {
    const rules = Object.entries(value as object);
    return rules.map(([from, to]) => `${from}=${to}`).join(', ');
  }
  throw new InputError(`${source}: ${key} takes text. Put its value in quotes.`);
}

function entryIfGiven(key: SettingKey, value: unknown, source: string): SettingEntry[] {
  if (Array.isArray(value)) throw new InputError(`Give ${source} only once.`);
  return value === undefined ? [] : [{ key, text: String(value as string).trim(), source }];
}

function valueOf({ key, text, source }: SettingEntry): unknown {
  if (text === '') return undefined;
  const { parse, isPath }: Setting = SETTINGS[key];
  try {
    return parse(isPath ? pathFrom('.', text) : text);
  } catch (error) {
    throw new InputError(`${source}: ${key} cannot be "${text}". ${messageOf(error)}`);
  }
}

function variableOf(key: SettingKey): string {
  return `HSMIX_${key.toUpperCase()}`;
}

function pathFrom(dir: string, path: string): string {
  return path.startsWith('~/') ? join(homedir(), path.slice(2)) : resolve(dir, path);
}
