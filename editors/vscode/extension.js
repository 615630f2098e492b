// Starts `puzzle-dsl lsp` for .puz files.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("puzzle-dsl").get("command");
  const documentSelector = [{ language: "puz" }];
  client = new LanguageClient("puzzle-dsl", { command, args: ["lsp"] }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
