// Short texts that all of a user's sessions share: the theme, the history, the progress in the tutorial.

import { warnOfStorage } from "./storage";

export const preferences = {
  get(name: string): string | undefined {
    try {
      return localStorage.getItem(`fhml.${name}`) ?? undefined;
    } catch {
      return undefined;
    }
  },

  set(name: string, text: string): void {
    try {
      localStorage.setItem(`fhml.${name}`, text);
    } catch (error) {
      warnOfStorage("your history and your progress in the tutorial", error);
    }
  },

  /** A preference that is a list of texts in JSON, or none if it is damaged. */
  list(name: string): string[] {
    try {
      return (JSON.parse(this.get(name) ?? "[]") as unknown[]).map(String);
    } catch {
      return [];
    }
  },
};
