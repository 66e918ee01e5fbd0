// Hide the set-up questions that earlier answers have made irrelevant. The server ignores them too.

const setup = document.getElementById("setup");

function showRelevantQuestions() {
  const answers = new Map([...setup.querySelectorAll("input:checked")].map((input) => [input.name, input.value]));
  const recordsDecide = answers.has("sources_from_records");
  document.getElementById("source-questions")?.toggleAttribute("hidden", recordsDecide);
  for (const question of setup.querySelectorAll("[data-asked-if]")) {
    const leads = question.dataset.askedIf.split(" ").filter(Boolean);
    question.hidden = !recordsDecide && leads.length > 0 && !leads.some((name) => answers.get(name) === "yes");
  }
  const options = [...setup.querySelectorAll("#options [data-asked-if]")];
  document.getElementById("options")?.toggleAttribute("hidden", options.every((option) => option.hidden));
}

setup.addEventListener("change", showRelevantQuestions);
showRelevantQuestions();
