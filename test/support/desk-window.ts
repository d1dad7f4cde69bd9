import { expect } from "@jest/globals";
import { readFileSync } from "node:fs";
import type { Frame, Locator, Page } from "playwright-core";
import { accessibilityViolations, screenshot, toolFrame } from "./browser.js";
import { eventually } from "./eventually.js";

export const upload = (name: string, bytes: string | Buffer) => ({
  name,
  mimeType: "text/plain",
  buffer: Buffer.from(bytes),
});

/** Ways to work the instructor's pages in the frame that `page` shows now, once the launch has arrived. */
export async function deskIn(page: Page) {
  const tool = await toolFrame(page);
  const button = (name: string) => tool.getByRole("button", { name, exact: true });
  const link = (name: string | RegExp) => tool.getByRole("link", { name, exact: true });
  const field = (name: string) => tool.getByLabel(name, { exact: true });
  /** Emptied first: in replacing coloured text, Chromium sets styles that the page's policy reports. */
  async function write(name: string, text: string) {
    const editor = tool.locator(".cm-editor").getByRole("textbox", { name });
    await editor.press("ControlOrMeta+a");
    await editor.press("Backspace");
    await page.keyboard.insertText(text);
  }
  const see = (text: string | RegExp, within: Frame | Locator = tool) =>
    within.getByText(text).filter({ visible: true }).first().waitFor();
  /** For a click that leads to another page. */
  const follow = (target: Locator) => Promise.all([tool.waitForNavigation(), target.click()]);
  async function downloaded(target: Locator) {
    const [download] = await Promise.all([page.waitForEvent("download"), target.click()]);
    return readFileSync(await download.path(), "utf8");
  }

  /** The page is accessible, and fits an LMS's frame and a phone. */
  async function look(name: string) {
    await tool.waitForLoadState();
    expect(await accessibilityViolations(tool)).toEqual([]);
    for (const width of [375, 1100]) {
      await page.setViewportSize({ width, height: 800 });
      await eventually(
        async () =>
          expect([name, await tool.evaluate("document.documentElement.scrollWidth - innerWidth")]).toEqual([name, 0]),
        3000,
      );
      if (!process.env.SCREENSHOT_DIR) continue;
      await page.setViewportSize({ width, height: 190 + (await tool.evaluate<number>("document.body.scrollHeight")) });
      await tool.evaluate("new Promise((painted) => requestAnimationFrame(() => setTimeout(painted, 300)))");
      await screenshot(page, `desk-${name}-${width}`);
    }
    await page.setViewportSize({ width: 1100, height: 800 });
  }

  return { tool, button, link, field, write, see, follow, downloaded, look };
}
