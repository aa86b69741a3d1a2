#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp/Importer.hpp>

#include <algorithm>
#include <span>
#include <utility>

#include "maps/modules/interface.hpp"

namespace kinostitch::maps {
namespace {

/// Assimp's own validation also refuses a part that is merely empty.
bool is_sound(const aiMesh* mesh) {
  if (mesh == nullptr) return false;
  if (mesh->mNumFaces > 0 && (mesh->mFaces == nullptr || mesh->mVertices == nullptr)) return false;
  return std::ranges::all_of(std::span(mesh->mFaces, mesh->mNumFaces), [&](const aiFace& face) {
    return face.mIndices != nullptr &&
           std::ranges::all_of(std::span(face.mIndices, face.mNumIndices),
                               [&](unsigned index) { return index < mesh->mNumVertices; });
  });
}

void add_triangles(const aiMesh& mesh, const aiMatrix4x4& placement, std::vector<double>& corners) {
  // A mirror image would turn the faces inward, and make a cavity of a solid.
  const bool mirrored = aiMatrix3x3t<double>(aiMatrix3x3(placement)).Determinant() < 0;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    if (face.mNumIndices != 3) continue;
    for (int i = 0; i < 3; ++i) {
      const aiVector3D vertex = placement * mesh.mVertices[face.mIndices[mirrored ? 2 - i : i]];
      corners.insert(corners.end(), {vertex.x, vertex.y, vertex.z});
    }
  }
}

/// False if a node names a mesh that is not there.
bool add_nodes(const aiScene& scene, std::vector<double>& corners) {
  std::vector<std::pair<const aiNode*, aiMatrix4x4>> waiting{{scene.mRootNode, {}}};
  while (!waiting.empty()) {
    const auto [node, parent] = waiting.back();
    waiting.pop_back();
    if (node == nullptr) continue;
    const aiMatrix4x4 placement = parent * node->mTransformation;
    for (const unsigned index : std::span(node->mMeshes, node->mNumMeshes)) {
      if (index >= scene.mNumMeshes) return false;
      add_triangles(*scene.mMeshes[index], placement, corners);
    }
    for (const aiNode* child : std::span(node->mChildren, node->mNumChildren))
      waiting.emplace_back(child, placement);
  }
  return true;
}

}  // namespace

void kinostitch_read_mesh_2(const char* name, std::string_view bytes, bool as_written,
                            std::vector<double>& corners, std::string& error) {
  Assimp::Importer importer;
  // Otherwise a scene without meshes gets a made-up one.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, as_written);
  const aiScene* scene = bytes.empty() ? importer.ReadFile(name, 0)
                                       : importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0, name);
  if (scene != nullptr && !std::ranges::all_of(std::span(scene->mMeshes, scene->mNumMeshes), is_sound)) {
    error = "a face names a corner that is not there";
    return;
  }
  if (scene != nullptr) scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  if (scene == nullptr) {
    error = importer.GetErrorString();
  } else if (!add_nodes(*scene, corners)) {
    error = "a node names a mesh that is not there";
  }
}

}  // namespace kinostitch::maps
