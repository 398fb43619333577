-- Opens the file on the command line, prints what the server says as JSON, applies the first fix, and saves all.
local function work()
  local command = { vim.env.LOADSTONE_NODE, vim.env.LOADSTONE_BUNDLE, 'lsp' }
  local id = vim.lsp.start_client({ name = 'loadstone', cmd = command, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  local function ask(method, params)
    return vim.lsp.buf_request_sync(0, method, params, 30000)[id].result
  end

  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')
  local first = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { first.lnum + 1, first.col })
  local hover = ask('textDocument/hover', vim.lsp.util.make_position_params(0, 'utf-16'))
  local params = vim.lsp.util.make_range_params(0, 'utf-16')
  params.context = { diagnostics = {} }
  local action = ask('textDocument/codeAction', params)[1]
  vim.lsp.util.apply_workspace_edit(action.edit or ask('codeAction/resolve', action).edit, 'utf-16')
  vim.cmd('silent wall')
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end), 'the diagnostic stayed')
  return { message = first.message, hover = hover.contents.value, fix = action.title }
end

local worked, result = pcall(work)
io.stdout:write(vim.fn.json_encode(worked and result or { error = result }))
vim.cmd('qall!')
