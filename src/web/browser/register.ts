// Tells the LMS that its registration dialogue may close. The message holds nothing, so any origin may have it.
document.querySelector("[data-close]")?.addEventListener("click", () => {
  ((window.opener as Window | null) ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
