// Sends a form that only carries a message on to another site. Without scripts, its button does.
document.querySelector<HTMLFormElement>("form[data-auto-submit]")?.submit();
