/** In base64 and then in a form, this much stays below the server's limit for a request. */
const MAX_BYTES = 12 * 2 ** 20;

function encoded(file: File): Promise<{ name: string; data: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onerror = () => reject(reader.error ?? new Error(file.name));
    reader.onload = () => {
      const base64 = typeof reader.result === "string" ? reader.result.replace(/^[^,]*,?/, "") : "";
      // A form would spell each of these with three characters.
      resolve({ name: file.name, data: base64.replaceAll("+", "-").replaceAll("/", "_") });
    };
    reader.readAsDataURL(file);
  });
}

/** Puts the files of each `data-upload` field into its hidden field as they are, so that the server tells their encoding. */
export function enableUploads(): void {
  for (const input of document.querySelectorAll<HTMLInputElement>("[data-upload]")) {
    const { form, dataset } = input;
    const field = form?.querySelector<HTMLInputElement>(`input[name=${dataset.upload}]`);
    if (!form || !field) continue;
    let reading: Promise<void> | undefined;
    const refuse = (reason: string): void => {
      input.setCustomValidity(reason);
      input.reportValidity();
    };
    input.addEventListener("change", () => {
      const files = [...(input.files ?? [])];
      field.value = "";
      input.setCustomValidity("");
      if (files.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES) return refuse(dataset.tooLarge ?? "");
      reading = Promise.all(files.map(encoded))
        .then((all) => void (field.value = all.length > 0 ? JSON.stringify(all) : ""))
        .catch((error: unknown) => refuse(String(error)))
        .finally(() => (reading = undefined));
    });
    form.addEventListener("submit", (event) => {
      if (!reading) return;
      event.preventDefault();
      event.stopPropagation();
      void reading.then(() => form.requestSubmit(event.submitter));
    });
  }
}
