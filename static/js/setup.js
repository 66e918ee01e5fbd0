// Hide the set-up questions that earlier answers have made irrelevant. The server ignores them too.

const setup = document.getElementById("setup");

function showRelevantQuestions() {
  const answers = new FormData(setup);
  const recordsDecide = answers.has("sources_from_records");
  document.getElementById("source-questions")?.toggleAttribute("hidden", recordsDecide);
  const options = [...setup.querySelectorAll("[data-asked-if]")];
  for (const option of options) {
    const questions = option.dataset.askedIf.split(" ").filter(Boolean);
    option.hidden = !recordsDecide && questions.length > 0 && !questions.some((name) => answers.get(name) === "yes");
  }
  document.getElementById("options")?.toggleAttribute("hidden", options.every((option) => option.hidden));
}

setup.addEventListener("change", showRelevantQuestions);
showRelevantQuestions();
